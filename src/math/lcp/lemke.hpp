// This solves an LCP by complementary pivoting. It declines a large sparse one, since its tableau is dense.
#pragma once

#include <optional>

#include "math/lcp/lcp.hpp"
#include "math/lp/solver.hpp"

namespace biperp::lcp {

/// Lemke's method, on a dense tableau. In exact arithmetic it solves any problem with a P-matrix, and any
/// feasible one with a monotone matrix.
///
/// The pattern is a guess, for an LP to confirm. Returning none proves nothing. Throws Stopped.
std::optional<Pattern> lemke(const Lcp& problem, const SolveContext& context);

}  // namespace biperp::lcp
