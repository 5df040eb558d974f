// Computed data often has a number such as 1e-17 where a zero was meant.
#pragma once

#include <optional>

#include "model/program.hpp"

namespace biperp {

/// The program with zeros for such numbers in its bounds, rows, pairs and lower objectives, or nothing if it
/// has none. They are below 1e-11, and below tolerance::kNoise of the largest coefficient beside them both as
/// written and once scaled, so that neither a choice of units nor a big-M makes data look like noise.
std::optional<Program> without_rounding_noise(const Program& program);

}  // namespace biperp
