// This decides whether a point is feasible, and whether each lower level's response is a best one.
#pragma once

#include "biperp/check.hpp"
#include "math/lp/solver.hpp"
#include "model/program.hpp"

namespace biperp {

/// check(), for a program that is known to be of a kind that is solved. It shares no constraint handler with
/// the search: each lower level's problem is solved afresh at the point, from the model as given.
CheckResult check_point(const Program& program, const std::vector<double>& values,
                        const SolveContext& context);

}  // namespace biperp
