#include "support/oracle.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "support/linear_equivalent.hpp"
#include "support/polyhedron.hpp"
#include "support/priced_responses.hpp"
#include "support/quadratic_minimum.hpp"

namespace biperp::testing {
namespace {

using Sign = Condition::Sign;

/// side * (coefficients'z - bound), with one more variable at the end for an objective's value.
Condition condition(const Spec::Coefficients& coefficients, int bound, Integer side,
                    Sign sign = Sign::nonnegative) {
  Condition result{{}, -side * bound, sign};
  for (const int coefficient : coefficients) result.terms.push_back(side * coefficient);
  result.terms.push_back(0);
  return result;
}

Spec::Coefficients unit(const Spec& spec, int variable) {
  Spec::Coefficients coefficients(spec.size());
  coefficients[variable] = 1;
  return coefficients;
}

Polyhedron between(const Spec::Coefficients& coefficients, std::optional<int> lower,
                   std::optional<int> upper) {
  if (lower && lower == upper) return {condition(coefficients, *lower, 1, Sign::zero)};
  Polyhedron result;
  if (lower) result.push_back(condition(coefficients, *lower, 1));
  if (upper) result.push_back(condition(coefficients, *upper, -1));
  return result;
}

Union ways_to_meet(const Spec& spec, const Spec::Pair& pair) {
  const Spec::Variable& variable = spec.variables[pair.variable];
  Union ways{{condition(pair.coefficients, -pair.constant, 1, Sign::zero)}};
  for (const int side : {1, -1}) {
    if (const std::optional<int> bound = side > 0 ? variable.lower : variable.upper) {
      ways.push_back({condition(unit(spec, pair.variable), *bound, 1, Sign::zero),
                      condition(pair.coefficients, -pair.constant, side)});
    }
  }
  return ways;
}

/// The row where this variable has this value, so that its products are linear.
Spec::Row with_factor(Spec::Row row, int variable, int value) {
  for (const Spec::Product& product : std::exchange(row.products, {})) {
    if (product.first == variable || product.second == variable) {
      row.coefficients[product.first + product.second - variable] += product.value * value;
    } else {
      row.products.push_back(product);
    }
  }
  return row;
}

/// Whether some product has no integer factor.
bool is_curved(const Spec& spec, const Spec::Row& row) {
  return std::ranges::any_of(row.products, [&](const Spec::Product& product) {
    return !spec.variables[product.first].is_integer && !spec.variables[product.second].is_integer;
  });
}

/// The row must not be curved.
Union ways_to_meet(const Spec& spec, const Spec::Row& row) {
  if (row.products.empty()) return {between(row.coefficients, row.lower, row.upper)};
  const Spec::Product& product = row.products.front();
  const int factor = spec.variables[product.first].is_integer ? product.first : product.second;
  Union ways;
  for (int value = spec.variables[factor].lower.value(); value <= spec.variables[factor].upper.value();
       ++value) {
    const Union rest = ways_to_meet(spec, with_factor(row, factor, value));
    for (const Polyhedron& way : intersect(rest, {between(unit(spec, factor), value, value)})) {
      ways.push_back(way);
    }
  }
  return ways;
}

/// A curved row is left out.
Union constrain(Union points, const Spec& spec, int level) {
  for (const Spec::Row& row : spec.rows) {
    if (row.level == level && !is_curved(spec, row)) points = intersect(points, ways_to_meet(spec, row));
  }
  for (int j = 0; j < spec.size(); ++j) {
    const Spec::Variable& variable = spec.variables[j];
    if (variable.level != level) continue;
    points = intersect(points, {between(unit(spec, j), variable.lower, variable.upper)});
    if (!variable.is_integer) continue;
    Union values;
    for (int value = variable.lower.value(); value <= variable.upper.value(); ++value) {
      values.push_back(between(unit(spec, j), value, value));
    }
    points = intersect(points, values);
  }
  for (const Spec::Pair& pair : spec.pairs) {
    if (pair.level == level) points = intersect(points, ways_to_meet(spec, pair));
  }
  return points;
}

/// The values v, and the choices above the level, for which  v - cost  has this sign somewhere on the piece.
Polyhedron reachable_values(Polyhedron piece, const Spec& spec, int level, Sign sign) {
  piece.push_back(condition(spec.costs[level], 0, -1, sign));
  piece.back().terms.back() = 1;
  std::vector<int> chosen;
  for (int j = 0; j < spec.size(); ++j) {
    if (spec.variables[j].level >= level) chosen.push_back(j);
  }
  return eliminate(piece, chosen);
}

Union best_responses(const Union& feasible, const Spec& spec, int level) {
  Union best = feasible;
  for (const Polyhedron& rival : feasible) {
    Polyhedron beaten = reachable_values(rival, spec, level, Sign::positive);
    for (Condition& wall : beaten) {
      for (int j = 0; j < spec.size(); ++j) wall.terms[j] += wall.terms.back() * spec.costs[level][j];
      wall.terms.back() = 0;
    }
    best = subtract(best, beaten);
  }
  return best;
}

/// The follower's best responses to the choices that are within the leader's bounds.
Union responses(const Spec& spec, bool by_faces) {
  Union points{Polyhedron()};
  for (int j = 0; j < spec.size(); ++j) {
    const Spec::Variable& variable = spec.variables[j];
    if (variable.level == 0) {
      points = intersect(points, {between(unit(spec, j), variable.lower, variable.upper)});
    }
  }
  for (int level = static_cast<int>(spec.costs.size()) - 1; level > 0; --level) {
    points = constrain(points, spec, level);
    points = by_faces ? priced_responses(points, spec) : best_responses(points, spec, level);
  }
  return points;
}

/// An integer of the leader that keeps the follower's problem from being linear in it, or -1.
int integer_to_fix(const Spec& spec) {
  for (int j = 0; j < spec.size(); ++j) {
    const Spec::Variable& variable = spec.variables[j];
    if (variable.level > 0 || !variable.is_integer) continue;
    if (!spec.follower_products.empty() && !variable.is_fixed()) return j;
    for (const Spec::Row& row : spec.rows) {
      if (row.level > 0 && with_factor(row, j, 0).products.size() < row.products.size()) return j;
    }
  }
  return -1;
}

void offer_each_piece(const Spec& given, bool by_faces, QuadraticMinimum& minimum) {
  if (const int j = integer_to_fix(given); j >= 0) {
    for (int value = given.variables[j].lower.value(); value <= given.variables[j].upper.value(); ++value) {
      Spec fixed = given;
      fixed.variables[j].lower = fixed.variables[j].upper = value;
      for (Spec::Row& row : fixed.rows) row = with_factor(row, j, value);
      offer_each_piece(fixed, by_faces, minimum);
    }
    return;
  }
  const Spec spec = linear_equivalent(given);
  std::optional<Spec::Row> curved;
  for (const Spec::Row& row : spec.rows) {
    if (!is_curved(spec, row)) continue;
    if (curved) throw std::overflow_error("more than one row is quadratic");
    curved = row;
  }
  for (const Polyhedron& piece :
       constrain(responses(spec, by_faces || !spec.follower_products.empty()), spec, 0)) {
    minimum.offer(piece, spec, curved);
  }
}

}  // namespace

Truth brute_force_by_faces(const Spec& given) {
  QuadraticMinimum minimum;
  offer_each_piece(given, true, minimum);
  return minimum.truth();
}

Truth brute_force(const Spec& given) {
  if (given.has_products()) {
    QuadraticMinimum minimum;
    offer_each_piece(given, false, minimum);
    return minimum.truth();
  }
  const Spec spec = linear_equivalent(given);
  Union points{Polyhedron()};
  for (int level = static_cast<int>(spec.costs.size()) - 1; level > 0; --level) {
    points = best_responses(constrain(points, spec, level), spec, level);
  }
  Truth truth;
  for (const Polyhedron& piece : constrain(points, spec, 0)) {
    const Polyhedron values = reachable_values(piece, spec, 0, Sign::nonnegative);
    if (values.empty()) return {Status::unbounded, 0};
    // One division rounds equal fractions alike.
    const Condition& least = values.front();
    const double value = static_cast<double>(-least.constant) / static_cast<double>(least.terms.back());
    const bool is_attained = least.sign != Sign::positive;
    if (truth.status == Status::infeasible || value < truth.value || (value == truth.value && is_attained)) {
      truth = {is_attained ? Status::optimal : Status::not_attained, value};
    }
  }
  return truth;
}

}  // namespace biperp::testing
