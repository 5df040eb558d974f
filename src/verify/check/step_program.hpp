// This writes a level's problem in the step h from a point that is feasible within the tolerance.
//
// The constants are then slacks. Those that are only noise become exactly zero, so that h = 0 is exactly
// feasible: rounding error in the point can neither empty the problem nor hide a tie.
#pragma once

#include "model/subproblem.hpp"
#include "verify/check/candidate.hpp"

namespace biperp {

// Each function takes the point by the subproblem's columns.

/// The subproblem's `level` becomes the leader, and minimises its objective's slope along h, relative to
/// objective_size(). If the slope depends on the point, each |h_j| is at most `reach[j]`. The problem is then
/// convex, so a short step that is downhill shows a better response.
Program step_program(const Subproblem& subproblem, int level, const CandidatePoint& point,
                     const std::vector<double>& reach);

/// The row's gradient at these values, with the integers made whole.
SparseVector derivative_of(const Row& row, const Program& program, const std::vector<double>& values);

/// The largest of the objective's terms, at the point's magnitudes.
double objective_size(const Subproblem& subproblem, int level, const CandidatePoint& point);

/// For each column, the step at which its own terms grow to objective_size(), or its magnitude if that is
/// more. It may be infinite.
std::vector<double> long_reach(const Subproblem& subproblem, int level, const CandidatePoint& point);

}  // namespace biperp
