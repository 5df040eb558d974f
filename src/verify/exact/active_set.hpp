// The exact check guesses here which constraints are tight. A wrong guess can only make its proof fail.
#pragma once

#include <vector>

#include "verify/check/candidate.hpp"

namespace biperp::exact {

/// The sides at which a bound or a row is tight.
struct Tight {
  bool lower = false;
  bool upper = false;
};

/// Which conditions a point meets with equality, as far as a tolerance can tell.
struct ActiveSet {
  std::vector<Tight> columns;
  std::vector<Tight> rows;
  std::vector<int> signs;  ///< Of the pairs' functions. One that is not 0 has its column at that bound.
};

ActiveSet active_set_of(const Program& program, const CandidatePoint& point, double tolerance);

}  // namespace biperp::exact
