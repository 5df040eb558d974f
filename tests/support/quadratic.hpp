// The reference solver holds each quadratic function exactly, as a symmetric matrix of integers over a
// divisor.
#pragma once

#include <vector>

#include "support/polyhedron.hpp"
#include "support/spec.hpp"

namespace biperp::testing {

/// v'Mv / divisor,  where v is the variables and then 1. As in the oracle's conditions, the variables are the
/// program's and one spare.
class Quadratic {
 public:
  Quadratic(const Spec::Coefficients& coefficients, const Spec::Products& products);

  /// A positive multiple of the derivative, to be compared with zero. All of them share the multiplier.
  Condition derivative(int variable, Condition::Sign sign = Condition::Sign::zero) const;

  bool is_linear() const;
  long double constant() const;

  /// Solves the equation for the variable, and puts that in.
  void substitute(const Condition& equation, int variable);

  Quadratic minus(const Quadratic& other) const;
  Quadratic minus(int number) const;

  /// A multiple of this, less the multiple of the other that cancels one of the other's products.
  Quadratic without_a_product_of(const Quadratic& other) const;

  /// The equations  variable = root,  in rising order, for a function of that variable alone. An irrational
  /// root gives way to a fraction within 1e-12 of it, and equal roots give the same fraction.
  std::vector<Condition> roots(int variable) const;

  /// Where it is positive. Throws std::overflow_error unless it is linear, or has only one variable.
  Union positive_part() const;

 private:
  int last() const { return static_cast<int>(matrix_.size()) - 1; }
  Quadratic mixed(Integer own_factor, Integer other_factor, const Quadratic& other) const;
  void reduce();

  std::vector<std::vector<Integer>> matrix_;
  Integer divisor_ = 2;
};

}  // namespace biperp::testing
