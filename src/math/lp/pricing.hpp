// This says which entries may be pivots, and has the primal ratio test. The other choices are kernels
// (choice_loops.hpp).
#pragma once

#include "math/lp/basis_state.hpp"

namespace biperp::lp {

/// An entry below this cannot be told from the rounding error in a row of this squared length.
double pivot_threshold(double squared_norm);

struct Blocking {
  int row = -1;
  double step = kInfinity;
  double target = 0;  ///< The bound at which the row stops.
};

/// Primal simplex: the row that first stops a column from moving in the direction `sign` (Harris's test).
Blocking choose_blocking_row(const BasisState& basis, const LinearProgram& problem, const double* norms,
                             const AlignedVector& column, double sign);

}  // namespace biperp::lp
