// This is the last step of a solve: no point or ray reaches the user unless the model as given accepts it.
#pragma once

#include "solve/optimize.hpp"

namespace biperp {

/// Checks the search's answer against the program as it was given. If that fails, the status is
/// `numerical_trouble`, and the message says why.
Result conclude(const Program& program, const UncheckedResult& answer, const SolveContext& context,
                double gap);

}  // namespace biperp
