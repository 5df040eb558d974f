// The exact check solves only linear systems, so this gives it linear rows in place of those with products.
#pragma once

#include <vector>

#include "model/program.hpp"
#include "verify/exact/numbers.hpp"

namespace biperp::exact {

/// A model in doubles and in fractions. A row is *curved* if it has products in `numbers`.
struct Linearization {
  Program program;
  Numbers numbers;

  /// Puts these values, by column, for the integer factors. Only rows of the leader can then be curved.
  static Linearization with_integers_at(const Program& program, const Numbers& numbers,
                                        const std::vector<Rational>& values);

  std::vector<int> curved_rows() const;

  /// A relaxation.
  Linearization without_curved_rows() const;

  /// A restriction: further rows hold one factor of each product at its value, the leader's for choice.
  Linearization with_factors_at(const std::vector<Rational>& values) const;

  /// Each curved row becomes its tangent at the values. Within the reaches of them, the error is at most
  /// the sum of |coefficient| * reach * reach. An inequality is tightened by that margin, so that it implies
  /// the true one. An equation is moved by the margin times `side`.
  Linearization with_tangents_at(const std::vector<Rational>& values, const std::vector<double>& reaches,
                                 int side) const;
};

}  // namespace biperp::exact
