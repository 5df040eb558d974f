// A number such as 1e-17 can settle a tie, or cut off a point that the check accepts. So a model that has
// such numbers is solved a second time without them. This is a safeguard and no technique: it can change the
// answer.
#pragma once

#include "solve/optimize.hpp"

namespace biperp {

/// Returns whether that gave a better checked point, which then replaces the result. Throws Stopped.
bool improve_without_noise(const Program& program, const SolveContext& context, SolveSettings settings,
                           Result& result);

}  // namespace biperp
