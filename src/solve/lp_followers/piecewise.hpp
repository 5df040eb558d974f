// These are piecewise linear functions of one variable that may jump, and their form in a master problem.
#pragma once

#include <array>
#include <vector>

#include "solve/lp_followers/master_problem.hpp"

namespace biperp {

/// A line between two points, which may be the same.
struct Segment {
  std::array<double, 2> at;
  std::array<double, 2> value;

  double value_at(double theta) const;
};

/// Closed segments, which may overlap. The function is the least of those that hold a
/// point, and is infinite where none does.
using Piecewise = std::vector<Segment>;

/// Or a little less. Its segments go from left to right, and share only ends.
Piecewise sum_of(const std::vector<const Piecewise*>& functions);

/// Adds the function of this argument to the master's objective, by the incremental model. Its graph is a
/// path, with a column in [0, 1] for each edge. An edge starts only once the one before it is complete, which
/// is a pair, and the relaxation is the convex hull. The function must be a sum_of() that is not empty, and a
/// gap in it is bridged.
void add_to_objective(const Piecewise& function, SparseVector argument, MasterProblem& master);

}  // namespace biperp
