// This writes two single-level forms of a monotone follower's optimality, for other solvers. Both say that
// the gradient is a combination of the tight constraints.
#pragma once

#include "reformulate/export/single_level_builder.hpp"
#include "reformulate/levels/reformulation.hpp"

namespace biperp::io {

/// The dual of the test in direction_handler.cpp. With y >= 0 and w = q + Nx + My it reads
///
///     g - D'γ - M'δ - R'η = μ,    δ_i w_i = 0,   μ_i y_i = 0,    δ_i < 0 only if y_i > 0,   μ_i < 0 only if
///     w_i > 0,
///
/// where R has the null space of M + M'. The last two conditions are strict, and get the margin.
void add_exact_conditions(const Program& program, const FollowerBlock& block, double margin,
                          SingleLevelBuilder& builder);

/// The system under Theorem 6 of the paper, with (M + M')ȳ where it prints 2My. It is exact, but bilinear.
/// Throws Error unless the part is in the paper's own form.
void add_bilinear_system(const Program& program, const FollowerBlock& block, SingleLevelBuilder& builder);

}  // namespace biperp::io
