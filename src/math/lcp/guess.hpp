// This is the quick way to solve a complementarity problem, for callers that confirm the result themselves.
#pragma once

#include <optional>

#include "math/lcp/lcp.hpp"
#include "math/lp/solver.hpp"

namespace biperp::lcp {

/// The pattern of a solution, for an LP to confirm. Returning none proves nothing. Throws Stopped.
///
/// Principal pivots go first, since they use the problem's sparsity. Lemke's method solves more kinds.
std::optional<Pattern> guess_pattern(const Lcp& problem, const SolveContext& context);

}  // namespace biperp::lcp
