// A model with a follower may be infeasible only because its data was rounded (reformulate/rounded_rows.hpp).
// It is then solved a second time with wider rows. This is a safeguard and no technique: it changes the
// answer.
#pragma once

#include "solve/optimize.hpp"

namespace biperp {

/// Nothing if the rows are not to blame. Otherwise the user is told which were widened. Throws Stopped.
std::optional<UncheckedResult> solve_with_wider_rows(const Program& program, const Options& options,
                                                     const SolveContext& context, SolveSettings settings);

}  // namespace biperp
