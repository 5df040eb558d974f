// This bounds a quadratic form from below by a sum of squares, for the monotone cut.
#pragma once

#include <optional>
#include <vector>

#include "math/lcp/semidefinite.hpp"

namespace biperp::lcp {

/// For every z,  z'Mz >= sum (factor'z)² - sum deficit_j z_j².
///
/// The factors are eigenvectors, with the largest eigenvalues first. There are deficits where a singular
/// matrix was written with too few digits to stay monotone.
struct Spectrum {
  std::vector<SparseVector> factors;
  SparseVector deficits;
};

/// Nothing if M is clearly not monotone, or too large a part of M + M' is connected.
std::optional<Spectrum> spectrum_of(const Matrix& matrix);

}  // namespace biperp::lcp
