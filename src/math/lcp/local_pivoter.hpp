// This follows the solution of a large sparse problem with a P-matrix along a line of parameters.
//
// The pairs that lie between their bounds fall into *clusters*, which the matrix does not connect. A pivot
// changes only the clusters that touch its pair, and the functions that read them. So those alone are solved
// again, from the original data and in double-double precision, and a heap holds the places where slacks
// reach zero. Along a chain with bounds that bind here and there, a pivot's cost does not grow with the
// chain.
#pragma once

#include <array>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "math/lcp/lcp.hpp"
#include "math/lcp/parametric_lcp.hpp"
#include "math/util/double_double.hpp"

namespace biperp::lcp {

/// Whether the problem is large and sparse, and has the positive diagonal of a P-matrix.
bool suits_local_pivots(const ParametricLcp& problem);

/// It uses the first parameter only. It throws Stopped, and Breakdown where the matrix proves not to be a
/// P-matrix, or the clusters are so large that a dense inverse would be quicker.
class LocalPivoter {
 public:
  /// The constant and the slope in the parameter.
  using Line = std::array<double, 2>;

  /// One of the rows that are only carried along.
  struct Carried {
    Line value;
    Line terms;  ///< The sums of the magnitudes that gave it.
  };

  /// Solves the problem, which must outlive it, at this value of the parameter.
  LocalPivoter(const ParametricLcp& problem, double start);

  /// Sets the way in which the parameter goes on: +1 or -1.
  void head(double direction);

  double place() const { return direction_ * time_; }

  /// Where the pattern stops solving the problem. It is infinite if it never does.
  double next_breakpoint() const;

  /// Goes to that breakpoint, and changes the state of one pair, which it returns.
  int pivot();

  const Pattern& pattern() const { return pattern_; }
  Carried carried(int row) const;

 private:
  using PreciseLine = std::array<DoubleDouble, 2>;
  struct Event {
    double time = kInfinity;
    State next = State::between;
  };
  struct Sum {
    PreciseLine value;
    PreciseLine terms;
  };

  void start_line(std::vector<Line> offsets, double time);
  std::vector<int> clusters_around(std::vector<int> pairs);
  void solve_clusters(const std::vector<int>& pairs);
  void set_value(int pair, const PreciseLine& value);
  void update(const std::vector<int>& changed);
  PreciseLine function_of(int pair) const;
  void schedule(int pair);

  const ParametricLcp& problem_;
  std::vector<SparseVector> columns_;
  std::vector<Line> offsets_;  ///< Of the pairs, on the present line.
  Pattern pattern_;
  std::vector<PreciseLine> values_;
  std::vector<Sum> carried_;

  double direction_ = 1;
  double time_ = 0;  ///< The parameter times the direction.
  std::vector<Event> events_;
  std::set<std::pair<double, int>> queue_;  ///< Each finite time, with its pair.

  std::vector<int> places_;  ///< By pair: in the clusters at hand, or -1.
  int pivots_ = 0;
  double credit_ = 0;  ///< The work that has been saved over dense pivots.
};

}  // namespace biperp::lcp
