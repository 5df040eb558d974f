// This writes a level's problem in the step h from a point that is feasible within the tolerance.
//
// The constants are then slacks. Those that are only noise become exactly zero, so that h = 0 is exactly
// feasible: rounding error in the point can neither empty the problem nor hide a tie.
#pragma once

#include "model/subproblem.hpp"
#include "verify/check/candidate.hpp"

namespace biperp {

/// The subproblem's `level` becomes the leader, and minimises its objective's slope along h, relative to the
/// size of that objective's terms. If the slope depends on the point, h is kept within the point's
/// magnitudes; the problem is then convex, so a short step says as much as a long one.
///
/// The candidate is by the subproblem's columns.
Program step_program(const Subproblem& subproblem, int level, const CandidatePoint& point);

}  // namespace biperp
