// Computed data often has a number such as 1e-17 where a zero was meant. Extreme units give such numbers too,
// so each test here errs towards taking them for data.
#pragma once

#include <optional>
#include <span>

#include "model/program.hpp"

namespace biperp {

/// The program with zeros for the noise in its bounds, rows and pairs' coefficients, or nothing if there is
/// none. Noise is at most 1e-15, and below tolerance::kNoise of the largest coefficient beside it, both as
/// written and once scaled. A program with any number between that and 1e-9 has none.
std::optional<Program> without_rounding_noise(const Program& program);

/// Whether, in each row and pair whose other terms are not all zero at the point, the terms that were removed
/// are within the rounding error of those.
bool is_negligible_at(const Program& program, const Program& cleaned, std::span<const double> point);

}  // namespace biperp
