// This solves a LinearFollower for given parameters, and says which sides of its pairs all its solutions
// share.
//
// Any optimal y is complementary to any optimal multipliers. So where one solution has a positive multiplier,
// that bound is tight in all of them, and where one has a slack, none has a multiplier. Those literals
// describe the optimal primal and dual faces. A number that is not clearly positive gives no literal, which
// only makes the faces larger.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solve/lp_followers/linear_follower.hpp"

namespace biperp {

/// A slack or a multiplier: zero beside its terms, or so large that no rounding explains it, or in between.
enum class Magnitude : std::uint8_t { zero, unclear, positive };

/// An optimum whose errors are all zero beside their terms.
struct FollowerOptimum {
  std::vector<double> values;     ///< By variable of the follower's LP.
  std::vector<Magnitude> slacks;  ///< These two are by side.
  std::vector<Magnitude> multipliers;
  std::vector<double> rates{};  ///< Of the cost, with each of the LP's columns after y.
  double cost = 0;
  double cost_error = 0;  ///< The true optimum is no further above the cost.

  /// Appends the literals of both optimal faces.
  void add_faces(const LinearFollower& follower, std::vector<search::Literal>& literals) const;
};

class ResponseSolver {
 public:
  /// The arguments must outlive it.
  ResponseSolver(const LinearFollower& follower, const SolveContext& context);

  /// The costs are  weight * c + Px.
  lp::LpStatus solve(std::span<const double> parameters, double weight = 1);

  /// After an optimal solve. It turns to higher precision if need be, and gives nothing if that fails too.
  std::optional<FollowerOptimum> confirm();

  lp::Solver& lp() { return lp_; }
  const lp::Solver& lp() const { return lp_; }

 private:
  void measure_terms();
  std::optional<FollowerOptimum> classify(double share);

  const LinearFollower& follower_;
  lp::Solver lp_;
  bool has_varying_costs_;
  std::vector<double> cost_terms_;  ///< By column: the sum of the magnitudes that gave its cost.
  std::vector<double>
      primal_terms_;  ///< These two are by variable: what its value and its multiplier are beside.
  std::vector<double> dual_terms_;
};

}  // namespace biperp
