// This defines a complementarity problem whose constants are affine in a few parameters.
#pragma once

#include <array>
#include <cmath>
#include <exception>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::lcp {

/// Thrown where pivoting cannot go on accurately. It proves nothing.
struct Breakdown : std::exception {};

/// The coefficients of (1, x₁, x₂, the Pivoter's covering parameter) in an affine function. A place in the
/// parameters' space is the values of those four, and a direction is a difference of places.
using ParametricValue = std::array<double, 4>;

inline double dot(const ParametricValue& function, const ParametricValue& place) {
  return function[0] * place[0] + function[1] * place[1] + function[2] * place[2] + function[3] * place[3];
}

/// The total magnitude of that product's terms.
inline double terms_at(const ParametricValue& function, const ParametricValue& place) {
  return std::abs(function[0] * place[0]) + std::abs(function[1] * place[1]) +
         std::abs(function[2] * place[2]) + std::abs(function[3] * place[3]);
}

/// The size against which the error in that product is measured.
inline double size_at(const ParametricValue& function, const ParametricValue& place) {
  return 1 + terms_at(function, place);
}

inline ParametricValue add_multiple(const ParametricValue& target, double factor,
                                    const ParametricValue& source) {
  return {target[0] + factor * source[0], target[1] + factor * source[1], target[2] + factor * source[2],
          target[3] + factor * source[3]};
}

/// Pairs  y_i in [lower_i, upper_i] ⊥ rows_i(y) + offsets_i,  whose offsets move with the parameters. Further
/// rows are only carried along.
struct ParametricLcp {
  std::vector<SparseVector> rows;
  std::vector<ParametricValue> offsets;
  std::vector<double> lower;
  std::vector<double> upper;

  int size() const { return count(lower); }
};

}  // namespace biperp::lcp
