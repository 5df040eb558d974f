// A textbook simplex method in exact fractions, on a sparse tableau. It shares only the arithmetic with the
// library, and is the reference for the follower's problem at a given choice of the leader.
#pragma once

#include <set>
#include <vector>

#include "verify/exact/rational.hpp"

namespace biperp::studies {

using exact::Rational;
using exact::RationalInterval;
using exact::Terms;

/// linear'z + the sum of curvature_j z_j^2 / 2,  with no curvature below zero.
struct SeparableCost {
  Terms linear;
  Terms curvature;
};

class ExactTableau {
 public:
  /// Both return the new variable.
  int add_column(const RationalInterval& range);
  int add_row(const Terms& terms, const RationalInterval& range);

  const Rational& value(int variable) const { return variables_[variable].value; }
  Rational value(const Terms& terms) const;
  Rational value(const SeparableCost& cost) const;

  const RationalInterval& range(int variable) const { return variables_[variable].range; }
  void set_range(int variable, const RationalInterval& range);

  /// Returns false if no point is within all the ranges.
  bool make_feasible();

  /// The point must be feasible. Returns false if the cost has no least value.
  bool minimize(const SeparableCost& cost);

  /// After minimize(), narrows the ranges to the points that are just as cheap. Returns false as it does.
  bool keep_to_optima(const SeparableCost& cost);

 private:
  struct Variable {
    RationalInterval range;
    Rational value;
    bool is_basic = false;
    Terms rates;          ///< If it is basic: how it moves with the nonbasic variables.
    std::set<int> users;  ///< If not: the basic variables that move with it.
  };

  bool can_move(int variable, int way) const;
  Terms in_nonbasics(const Terms& terms) const;
  Terms gradient(const SeparableCost& cost) const;
  int improving_variable(const Terms& slopes, int first_added) const;
  bool descend(int entering, const Rational& slope, const Terms& curvature);
  void move(int nonbasic, const Rational& step);
  void pivot(int leaving, int entering);
  void set_rates(int basic, Terms rates);

  std::vector<Variable> variables_;
};

}  // namespace biperp::studies
