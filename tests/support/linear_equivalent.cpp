#include "support/linear_equivalent.hpp"

#include <algorithm>
#include <utility>

namespace biperp::testing {
namespace {

Spec::Coefficients times(int factor, Spec::Coefficients coefficients) {
  for (int& value : coefficients) value *= factor;
  return coefficients;
}

Spec with_absolute_value(Spec spec) {
  const int distance = spec.add({1, 0, std::nullopt, false});
  spec.costs[1][distance] = 1;
  const Spec::Square square = std::exchange(spec.squares, {}).front();
  for (const int side : {1, -1}) {
    spec.rows.push_back({1, times(-side, square.coefficients), side * square.constant, std::nullopt});
    spec.rows.back().coefficients[distance] = 1;
  }
  return spec;
}

/// Returns the new variable.
int add_multiplier(Spec& spec, int row, int side, int bound) {
  const bool is_equation = spec.rows[row].lower == spec.rows[row].upper;
  const int multiplier = spec.add({0, is_equation ? std::nullopt : std::optional(0), std::nullopt, false});
  const Spec::Coefficients normal = times(side, spec.rows[row].coefficients);
  for (Spec::Pair& pair : spec.pairs) pair.coefficients[multiplier] = -normal[pair.variable];
  spec.pairs.push_back({0, multiplier, normal, -side * bound});
  spec.costs[0][multiplier] = side * spec.rows[row].price;
  return multiplier;
}

/// The dual is the multiplier of the row's lower side, less that of its upper side. Either may be -1, for
/// none.
void define_dual(Spec& spec, int dual, int below, int above) {
  Spec::Coefficients equation(spec.size());
  equation[dual] = -1;
  if (below >= 0) equation[below] = 1;
  if (above >= 0) equation[above] = -1;
  spec.rows.push_back({0, equation, 0, 0});
}

Spec::Pair stationarity(const Spec& spec, int j) {
  Spec::Pair derivative{0, j, Spec::Coefficients(spec.size()), spec.costs[1][j]};
  for (const auto& [coefficients, constant] : spec.squares) {
    derivative.constant += coefficients[j] * constant;
    for (int k = 0; k < spec.size(); ++k) derivative.coefficients[k] += coefficients[j] * coefficients[k];
  }
  for (const auto& [first, second, value] : spec.follower_products) {
    if (first == j) derivative.coefficients[second] += value;
    if (second == j) derivative.coefficients[first] += value;
  }
  return derivative;
}

Spec with_kkt_conditions(Spec spec) {
  for (int j = 0; j < spec.size(); ++j) {
    if (std::exchange(spec.variables[j].level, 0) == 0) continue;
    spec.pairs.push_back(stationarity(spec, j));
  }
  for (int row = 0; row < static_cast<int>(spec.rows.size()); ++row) {
    if (std::exchange(spec.rows[row].level, 0) == 0) continue;
    const Spec::Row copy = spec.rows[row];
    const int below = copy.lower ? add_multiplier(spec, row, 1, *copy.lower) : -1;
    const int above =
        copy.upper && copy.upper != copy.lower ? add_multiplier(spec, row, -1, *copy.upper) : -1;
    for (int dual = 0; dual < spec.size(); ++dual) {
      if (spec.variables[dual].dual_of == row) define_dual(spec, dual, below, above);
    }
  }
  spec.follower_products.clear();
  spec.costs.resize(1);
  return spec;
}

}  // namespace

Spec linear_equivalent(Spec spec) {
  const auto is_dual = [](const Spec::Variable& variable) { return variable.dual_of >= 0; };
  const auto is_convex = [](const Spec::Variable& variable) {
    return variable.level == 0 || !variable.is_integer;
  };
  const bool has_prices =
      std::ranges::any_of(spec.rows, &Spec::Row::price) || std::ranges::any_of(spec.variables, is_dual);
  const bool is_priced_lp =
      !spec.follower_products.empty() && spec.pairs.empty() && std::ranges::all_of(spec.variables, is_convex);
  if (spec.squares.empty() && !has_prices && !is_priced_lp) return spec;
  return spec.pairs.empty() ? with_kkt_conditions(std::move(spec)) : with_absolute_value(std::move(spec));
}

}  // namespace biperp::testing
