#include "verify/check/candidate.hpp"

#include "reformulate/scaling/scaling.hpp"

namespace biperp {

CandidatePoint CandidatePoint::of(const Program& program, const std::vector<double>& values) {
  CandidatePoint point{values, natural_units(program).columns};
  for (int column = 0; column < count(values); ++column) {
    point.magnitudes[column] = std::max(std::abs(values[column]), std::min(1.0, point.magnitudes[column]));
  }
  return point;
}

}  // namespace biperp
