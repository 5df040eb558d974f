// This states the last level's optimality at a point with a given active set, as linear conditions on the
// point.
//
// Under monotone pairs the level's feasible set is convex, and every step h within it has: (M + M')h = 0; h_i
// = 0 where F_i is not 0; (Mh)_i = 0 where y_i is within its bounds; and at a tight bound or row, the sign
// that it allows. A convex objective is least if its gradient is a combination of these conditions with the
// right signs.
#pragma once

#include <string>

#include "verify/exact/active_set.hpp"
#include "verify/exact/monotone.hpp"
#include "verify/exact/numbers.hpp"
#include "verify/exact/system.hpp"

namespace biperp::exact {

class Optimality {
 public:
  Optimality(const Program& program, const Numbers& numbers);

  /// Why the conditions would prove nothing, or empty.
  const std::string& obstacle() const { return obstacle_; }

  /// Whether the level has no choice to make, or does not mind which it makes.
  bool is_trivial() const { return is_trivial_; }

  /// The system's first variables are the program's columns. The pairs must then have exactly this pattern.
  void add_to_system(const ActiveSet& pattern, System& system) const;

 private:
  bool is_own(int column) const;
  Terms own(Terms terms) const;
  std::string find_obstacle();

  const Program& program_;
  const Numbers& numbers_;
  const int level_;
  std::vector<Polynomial> gradient_;  ///< By column, of the objective as a minimisation.
  std::vector<Terms> invariant_rows_;
  bool is_trivial_ = false;
  std::string obstacle_;
};

}  // namespace biperp::exact
