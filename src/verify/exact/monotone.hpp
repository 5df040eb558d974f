// This tests a matrix of fractions for monotonicity, with no tolerance.
#pragma once

#include <optional>
#include <vector>

#include "verify/exact/rational.hpp"

namespace biperp::exact {

/// Square, by rows.
using RationalMatrix = std::vector<Terms>;

/// If S = M + M' is positive semidefinite: rows that are all zero at h exactly when Sh = 0.
std::optional<std::vector<Terms>> invariant_rows(const RationalMatrix& matrix);

/// Positive multiples of the rows, with |M_ij| = |M_ji| along a spanning forest.
RationalMatrix with_balanced_rows(RationalMatrix matrix);

}  // namespace biperp::exact
