// A nonconvex product can be bounded only within ranges of its factors. Where a search ends without a proof,
// this finds the variables that have none, so that the user can supply them.
#pragma once

#include <string>

#include "math/lp/solve_context.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

/// A sentence that names those variables, or nothing if the relaxation bounds them all. If the time is up, it
/// takes a moment more.
std::string describe_missing_ranges(const TransformedProblem& transformed, SolveContext context);

}  // namespace biperp
