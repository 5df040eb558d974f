// The normal form of two-sided conditions, against their definition on a grid of points.
#include "model/complementarity.hpp"

#include "support/models.hpp"

namespace biperp::testing {
namespace {

/// By the definition of modelling languages. Two inequalities both hold, and one is tight. Otherwise the free
/// side is zero, or points inwards at a bound of the other side.
bool holds(const std::array<ConditionSide, 2>& sides, std::array<double, 2> bodies) {
  const auto is_free = [&](int k) { return std::isinf(sides[k].lower) && std::isinf(sides[k].upper); };
  const auto is_within = [&](int k) { return sides[k].lower <= bodies[k] && bodies[k] <= sides[k].upper; };
  const auto is_tight = [&](int k) { return bodies[k] == sides[k].lower || bodies[k] == sides[k].upper; };
  if (!is_within(0) || !is_within(1)) return false;
  if (!is_free(0) && !is_free(1)) return is_tight(0) || is_tight(1);
  const int ranged = is_free(0) ? 1 : 0;
  const double other = bodies[1 - ranged];
  return other == 0 || bodies[ranged] == (other > 0 ? sides[ranged].lower : sides[ranged].upper);
}

/// The bodies are  2 - x  and  2y - 1.
void expect_same_points(const std::array<ConditionSide, 2>& sides) {
  const NormalForm form = normal_form(sides);
  Model model;
  std::vector<Variable> variables;
  std::vector<Expression> bodies;
  for (int k = 0; k < 2; ++k) {
    const bool takes_pair = form.kind == NormalForm::Kind::direct && form.side == k;
    variables.push_back(model.add_variable(Level::leader, k == 0 ? "x" : "y",
                                           takes_pair ? form.lower : -kInfinity,
                                           takes_pair ? form.upper : kInfinity));
    bodies.push_back(k == 0 ? 2 - variables[k] : 2 * variables[k] - 1);
  }
  add_condition(
      model, Level::leader, form, [&](int side) { return bodies[side]; }, "condition");
  for (int first = -2; first <= 4; ++first) {
    for (int second = -2; second <= 4; ++second) {
      const std::array<double, 2> values{1.0 * first, 1.0 * second};
      std::vector<double> point{2.0 - first, (second + 1) / 2.0};
      if (form.kind == NormalForm::Kind::auxiliary) point.push_back(values[form.side]);
      EXPECT_EQ(check(model, point).accepted, holds(sides, values))
          << first << " " << second << text_of(model);
    }
  }
}

TEST(NormalForm, HasTheConditionsOwnPoints) {
  const ConditionSide free;
  const ConditionSide above{1, kInfinity};
  const ConditionSide below{-kInfinity, 2};
  const std::vector<std::array<ConditionSide, 2>> conditions{{above, above},
                                                             {above, below},
                                                             {below, above},
                                                             {below, below},
                                                             {ConditionSide{-1, 3}, free},
                                                             {free, ConditionSide{-1, 3}},
                                                             {ConditionSide{2, 2}, free},
                                                             {free, ConditionSide{2, 2}}};
  for (std::array<ConditionSide, 2> sides : conditions) {
    sides[0].constant = 2;
    sides[1].constant = -1;
    for (int choice = 0; choice < 4; ++choice) {
      sides[0].factor = choice % 2 == 1 ? std::optional(-1.0) : std::nullopt;
      sides[1].factor = choice >= 2 ? std::optional(2.0) : std::nullopt;
      expect_same_points(sides);
    }
  }
}

TEST(NormalForm, NeedsTwoBounds) {
  EXPECT_TRUE(contains(error_of([] {
                         normal_form({ConditionSide{0, 0}, ConditionSide{0, kInfinity}});
                       }),
                       "have 3"));
}

}  // namespace
}  // namespace biperp::testing
