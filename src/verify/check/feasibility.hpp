// This is the first half of the check, which needs no solver.
#pragma once

#include <vector>

#include "biperp/check.hpp"
#include "verify/check/candidate.hpp"

namespace biperp {

/// The bounds, integers, rows and pairs of all levels that the point breaks, and each dual() that is not
/// zero although its row is slack on that side.
std::vector<Violation> infeasibilities(const Program& program, const CandidatePoint& point);

}  // namespace biperp
