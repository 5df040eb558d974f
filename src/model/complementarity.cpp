#include "model/complementarity.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "biperp/error.hpp"
#include "model/handles.hpp"

namespace biperp {
namespace {

int bounds_of(const ConditionSide& side) {
  return static_cast<int>(std::isfinite(side.lower)) + static_cast<int>(std::isfinite(side.upper));
}

/// For a side with a bound: the sign for which  sign * (body - bound) >= 0.
double sign_of(const ConditionSide& side) { return std::isfinite(side.lower) ? 1 : -1; }

/// A range gives the variable, and an equation the function. Of two inequalities, either can give the
/// variable.
int side_of_variable(const std::array<ConditionSide, 2>& sides) {
  if (bounds_of(sides[0]) == 1) return !sides[0].factor && sides[1].factor ? 1 : 0;
  const int bounded = bounds_of(sides[0]) == 2 ? 0 : 1;
  return sides[bounded].lower == sides[bounded].upper ? 1 - bounded : bounded;
}

}  // namespace

NormalForm normal_form(const std::array<ConditionSide, 2>& sides) {
  if (const int bounds = bounds_of(sides[0]) + bounds_of(sides[1]); bounds != 2) {
    throw Error(fmt::format("its sides need two bounds between them, but have {}", bounds));
  }
  const int index = side_of_variable(sides);
  const ConditionSide& side = sides[index];
  const ConditionSide& other = sides[1 - index];
  NormalForm form{bounds_of(side) == 0 ? NormalForm::Kind::equation : NormalForm::Kind::auxiliary, index,
                  side.lower, side.upper};
  if (bounds_of(other) > 0) {
    form.sign = sign_of(other);
    form.shift = std::isfinite(other.lower) ? other.lower : other.upper;
  }
  if (bounds_of(side) == 1) form.sign *= sign_of(side);
  if (!side.factor) return form;

  form.kind = NormalForm::Kind::direct;
  form.lower = (side.lower - side.constant) / *side.factor;
  form.upper = (side.upper - side.constant) / *side.factor;
  if (*side.factor < 0) {
    std::swap(form.lower, form.upper);
    form.sign = -form.sign;
  }
  return form;
}

void add_condition(Model& model, Level level, const NormalForm& form,
                   const std::function<Expression(int)>& body_of, const std::string& name) {
  const Expression function = (body_of(1 - form.side) - form.shift) * form.sign;
  if (form.kind == NormalForm::Kind::equation) return model.add_row(level, {0, function, 0}, name);
  if (form.kind == NormalForm::Kind::direct) {
    return model.add_pair(level, Handles::terms(body_of(form.side)).at(0).variable, function, name);
  }
  const Variable variable = model.add_variable(level, name + ".side", form.lower, form.upper);
  model.add_row(level, {0, variable - body_of(form.side), 0}, name + ".side");
  model.add_pair(level, variable, function, name);
}

}  // namespace biperp
