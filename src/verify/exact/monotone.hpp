#pragma once

#include <optional>
#include <vector>

#include "verify/exact/rational.hpp"

namespace biperp::exact {

/// Square, by rows.
using Matrix = std::vector<Terms>;

/// If S = M + M' is positive semidefinite: rows that are all zero at h exactly when Sh = 0.
std::optional<std::vector<Terms>> invariant_rows(const Matrix& matrix);

/// Positive multiples of the rows, with |M_ij| = |M_ji| along a spanning forest.
Matrix with_balanced_rows(Matrix matrix);

}  // namespace biperp::exact
