// Modelling languages write a complementarity condition as two sides with two finite bounds between them, as
// in a >= 0 ⊥ b <= c,  or  l <= a <= u ⊥ b.  A Pair is one variable, whose bounds it reads, and one function.
// Every front end goes from the first to the second here.
//
// That takes two steps, since a side's variable must be declared with the bounds from the first step.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>

#include "biperp/model.hpp"

namespace biperp {

/// What to write in place of a product in a pair's function.
inline constexpr const char* kProductInPair =
    "Let a row define a variable as that product, and use the variable. The row may be the follower's if one "
    "factor is a binary. It may be the leader's if both factors are, or if the follower has no objective";

/// lower <= body <= upper.  An equation counts as two bounds.
struct ConditionSide {
  double lower = -kInfinity;
  double upper = kInfinity;

  /// Set if the body is  factor * v + constant  for one variable that may take the pair: a continuous one of
  /// the condition's own level, which has no other pair.
  std::optional<double> factor{};
  double constant = 0;
};

struct NormalForm {
  enum class Kind {
    direct,     ///< The side's own variable takes the pair. That keeps a structure such as a monotone matrix.
    auxiliary,  ///< A new variable does, and a row makes it equal to the side's body.
    equation,   ///< The side is free, so the other is simply zero, and the side's body is not needed.
  };

  Kind kind = Kind::equation;
  int side = 0;  ///< The one that gives the pair's variable. The other gives the function.

  /// The bounds of that variable.
  double lower = -kInfinity;
  double upper = kInfinity;

  /// The function is  sign * (the other body - shift).
  double sign = 1;
  double shift = 0;
};

/// Throws Error unless the sides have two bounds between them.
NormalForm normal_form(const std::array<ConditionSide, 2>& sides);

/// Adds the condition. An auxiliary variable and its row get its name, with ".side" after it.
///
/// `body_of(side)` may declare the variables that it uses. It is called only for a body that is needed, and
/// in a fixed order, since a checkpoint names its model with the order of the variables.
void add_condition(Model& model, Level level, const NormalForm& form,
                   const std::function<Expression(int)>& body_of, const std::string& name);

}  // namespace biperp
