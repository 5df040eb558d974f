// Scaling changes units to bring coefficients and constants near 1, so that absolute tolerances mean the same
// in every model. All factors are powers of two, so no digit is lost.
#pragma once

#include <array>
#include <vector>

#include "model/program.hpp"

namespace biperp {

/// The size of one scaled unit, in the model's own.
struct Units {
  std::vector<double> columns;
  std::vector<double> rows;
  std::vector<double> pairs;                   ///< Of the functions.
  std::vector<std::array<double, 2>> factors;  ///< Of each product column, whose own unit is their product.
  double objective = 1;                        ///< The leader's.
};

Units natural_units(const Program& program);

/// The same program in those units. The lower levels' objectives keep their values.
Program scaled(Program program, const Units& units);

/// A power of two that centres these magnitudes on 1, but leaves none above a million.
double central_unit(const SparseVector& numbers);

}  // namespace biperp
