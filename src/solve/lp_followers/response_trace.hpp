// This traces an LP follower that the leader reaches in one direction θ, either in its costs or in its rows.
//
// The follower's optimal value is then piecewise linear in θ, and concave or convex. Its breakpoints are
// found by solving where the tangents at two known points meet (Eisner and Severance, 1976). Between two
// breakpoints one solution stays optimal: a primal one if θ is in the costs, and a dual one if it is in the
// rows.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "solve/lp_followers/linear_follower.hpp"

namespace biperp {

/// The one function of the search's columns through which the parameters enter, if there is such a one. Its
/// first coefficient is 1. It is empty if there is no parameter.
std::optional<SparseVector> only_direction(const LinearFollower& follower);

/// Wherever θ is in this range, and not at an end that is a piece of its own, each best response meets the
/// literals.
struct ResponsePiece {
  std::array<double, 2> range;
  std::vector<search::Literal> literals;

  /// How far a breakpoint may be from where it was found. Another follower with the same one rounds it
  /// differently.
  double uncertainty = 0;
};

/// Shows `visit` pieces that cover all of the range at which the follower has a best response, from left to
/// right. Each breakpoint is a piece too. Returns false if the trace or `visit` fails. Throws Stopped.
bool trace_response(const LinearFollower& follower, const SparseVector& direction,
                    std::array<double, 2> range, const SolveContext& context,
                    const std::function<bool(const ResponsePiece&)>& visit);

}  // namespace biperp
