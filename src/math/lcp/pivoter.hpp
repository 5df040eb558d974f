// This chooses the pivots of parametric pivoting. The problem's matrix must be monotone.
#pragma once

#include <optional>
#include <vector>

#include "math/lcp/parametric_basis.hpp"

namespace biperp::lcp {

/// Something that must not fall below zero for a pattern to solve a pair: the distance of its variable from a
/// bound, or its function with the right sign. `next` is the pair's state past that point.
struct Slack {
  int pair;
  State next;
  int variable;  ///< The slack is  sign * (variable - limit).
  double sign;
  double limit;
};

/// Follows the solution of a monotone problem as the parameters move, by principal pivots (Cottle, 1972).
/// Where the solution jumps, the diagonal pivot is zero, and two pairs change their states together. The
/// first solution comes the same way: a covering parameter pushes every variable to a bound, and is then
/// brought to 0. Throws Breakdown, as it may on any other problem too, and Stopped.
class Pivoter {
 public:
  /// The problem must leave the covering parameter out.
  Pivoter(ParametricLcp problem, const lp::Kernels& kernels, const Stop& stop);

  /// Finds a solution from nothing. Returns false if there is none.
  bool solve(ParametricValue place);

  /// Goes from a solved place to the basis that solves the places just beyond it, if any does.
  bool cross(const ParametricValue& place, const ParametricValue& direction);

  /// Moves the place at most that far. With no end it stops at the last change of basis.
  /// Returns false if the solutions end on the way.
  bool follow(ParametricValue& place, const ParametricValue& direction, double distance);

  /// Goes to a pattern that differs from the present one in these pairs.
  void adopt(const Pattern& pattern, std::span<const int> pairs);

  const Pattern& pattern() const { return pattern_; }
  ParametricBasis& basis() { return basis_; }

  /// The pairs whose states have changed since the last call, perhaps back again.
  std::vector<int> take_changes();

  /// Two for each pair. One that the pair does not have is marked by a sign of 0.
  const std::vector<Slack>& slacks() const { return slacks_; }

  ParametricValue function(const Slack& slack) const {
    return add_multiple({-slack.sign * slack.limit}, slack.sign, basis_.value(slack.variable));
  }

  /// The nonbasic variable that may move once the slack is zero, and the way in which it does.
  Entry driver(const Slack& slack) const;

 private:
  void set_state(int pair, State state);
  bool is_ray(Entry driver, const Slack& blocked);
  bool pivot(Slack blocked, const ParametricValue& place);
  std::optional<Slack> first_to_block(Entry driver, const ParametricValue& place, double& step);
  const Slack* first_to_fall(const ParametricValue& place, const ParametricValue& direction,
                             double& step) const;

  ParametricLcp problem_;
  Pattern pattern_;
  ParametricBasis basis_;
  std::vector<Slack> slacks_;
  std::vector<int> changes_;
};

}  // namespace biperp::lcp
