#include "search/constraint_handler.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {

BranchingCandidate BranchingCandidate::at(const Point& point, int id, const std::array<Literal, 2>& sides) {
  BranchingCandidate candidate{id, sides, {}};
  for (int side = 0; side < 2; ++side) {
    const int variable = variable_of(sides[side].form);
    const double value = point.base[variable] + (point.direction.empty() ? 0 : point.direction[variable]);
    candidate.distances[side] = std::max(std::abs(value - sides[side].value), tolerance::kFeasible);
  }
  return candidate;
}

}  // namespace biperp::search
