// A convex program  min f(y),  l <= y <= u,  b <= Dy <= c  is solved exactly where
//
//     y in [l, u] ⊥ ∇f(y) - D'(λ - μ),     0 <= λ ⊥ Dy - b,     0 <= μ ⊥ c - Dy.
//
// An equation has one free multiplier. In (y, λ, μ) the system's matrix is monotone.
#pragma once

#include <vector>

#include "reformulate/levels/follower_block.hpp"

namespace biperp {

/// Replaces these parts of the last level, which have no pairs or integers, by their optimality conditions
/// at the level above. Their rows are left free, since the new pairs imply them. Each dual() of such a
/// row is tied to its multipliers. Returns a block for each part. A switch b v in its rows brings b λ into
/// the conditions, and the columns of both are then among the block's parameters.
std::vector<FollowerBlock> replace_by_kkt(Program& program, const std::vector<Part>& parts);

}  // namespace biperp
