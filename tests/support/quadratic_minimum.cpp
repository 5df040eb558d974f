#include "support/quadratic_minimum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

namespace biperp::testing {
namespace {

/// Small integer data put every vertex and stationary point far inside this.
constexpr int kBox = 1'000'000;

/// Only the fractions that stand for irrational roots make equal values differ.
constexpr long double kTie = 1e-9;

// These are the places in Face::functions and Face::watched.
constexpr int kObjective = 0;
constexpr int kRowBody = 1;
constexpr int kStrictWalls = 0;
constexpr int kBoxWalls = 1;

bool is_lower(std::optional<long double> value, std::optional<long double> other) {
  return value && (!other || *value < *other - kTie * std::max(1.0L, std::abs(*other)));
}

Face closure_in_a_box(const Polyhedron& piece, const Spec& spec) {
  Face face{{}, piece, {Quadratic(spec.costs[0], spec.leader_products)}, {{}, {}}};
  for (Condition& wall : face.walls) {
    if (wall.sign != Condition::Sign::positive) continue;
    face.watched[kStrictWalls].push_back(wall);
    wall.sign = Condition::Sign::nonnegative;
  }
  for (int j = 0; j < spec.size(); ++j) {
    face.variables.push_back(j);
    for (const int side : {1, -1}) {
      if (side > 0 ? spec.variables[j].lower : spec.variables[j].upper) continue;
      Condition wall{std::vector<Integer>(spec.size() + 1), kBox};
      wall.terms[j] = side;
      face.walls.push_back(wall);
      wall.sign = Condition::Sign::positive;
      face.watched[kBoxWalls].push_back(wall);
    }
  }
  return face;
}

/// Whether one of these is zero all over the face.
bool has_a_zero(const Polyhedron& conditions) {
  return std::ranges::any_of(conditions, [](const Condition& condition) {
    return condition.constant == 0 &&
           std::ranges::all_of(condition.terms, [](Integer term) { return term == 0; });
  });
}

/// Where the curved function is stationary along the level sets of the linear one. If that is constant, any
/// variable stands in for it.
Face where_parallel(const Face& face, const Quadratic& linear, const Quadratic& curved) {
  const auto slope = [&](int j) { return linear.derivative(j).constant; };
  const auto found = std::ranges::find_if(face.variables, [&](int j) { return slope(j) != 0; });
  const int pivot = found == face.variables.end() ? face.variables.front() : *found;
  Polyhedron equations;
  for (const int j : face.variables) {
    if (j == pivot) continue;
    equations.push_back(
        mix(slope(pivot) == 0 ? 1 : slope(pivot), curved.derivative(j), -slope(j), curved.derivative(pivot)));
  }
  return face.where_zero(equations);
}

}  // namespace

void QuadraticMinimum::offer(const Polyhedron& piece, const Spec& spec,
                             const std::optional<Spec::Row>& quadratic_row) {
  Face whole = closure_in_a_box(piece, spec);
  if (quadratic_row) {
    whole.functions.emplace_back(quadratic_row->coefficients, quadratic_row->products);
    has_quadratic_row_ = true;
  }
  for_each_face(whole, [&](const Face& face) {
    offer_stationary_points(face, quadratic_row);
    if (quadratic_row && !face.variables.empty()) offer_tight_points(face, *quadratic_row);
  });
}

Truth QuadraticMinimum::truth() const {
  Truth truth;
  if (attained_) truth = {Status::optimal, static_cast<double>(*attained_)};
  if (is_lower(limit_, attained_)) truth = {Status::not_attained, static_cast<double>(*limit_)};
  if (is_lower(on_the_box_, attained_) && is_lower(on_the_box_, limit_)) truth = {Status::unbounded, 0};
  if (has_quadratic_row_ && (truth.status == Status::not_attained || truth.status == Status::unbounded)) {
    throw std::overflow_error("the points that meet a quadratic row may not come near this limit");
  }
  return truth;
}

void QuadraticMinimum::offer_stationary_points(const Face& face,
                                               const std::optional<Spec::Row>& quadratic_row) {
  Polyhedron gradient;
  for (const int j : face.variables) gradient.push_back(face.functions[kObjective].derivative(j));
  const Face stationary = face.where_zero(gradient);
  if (quadratic_row) {
    // A line of them leads to a smaller face, or to where the row is tight.
    if (!stationary.variables.empty()) return;
    const Quadratic& body = stationary.functions[kRowBody];
    if (quadratic_row->lower && body.minus(*quadratic_row->lower).constant() < 0) return;
    if (quadratic_row->upper && body.minus(*quadratic_row->upper).constant() > 0) return;
  }
  record(stationary);
}

void QuadraticMinimum::offer_tight_points(const Face& face, const Spec::Row& quadratic_row) {
  const Quadratic& objective = face.functions[kObjective];
  const Quadratic& body = face.functions[kRowBody];
  const Quadratic linear = body.is_linear() ? body : objective.without_a_product_of(body);
  if (!linear.is_linear()) throw std::overflow_error("the objective and a row have different curvature");
  const Face line = where_parallel(face, linear, body.is_linear() ? objective : body);
  if (line.variables.size() != 1 || is_empty(line.walls)) return;
  for (const std::optional<int> side : {quadratic_row.lower, quadratic_row.upper}) {
    if (!side) continue;
    for (const Condition& root : line.functions[kRowBody].minus(*side).roots(line.variables.front())) {
      record(line.where_zero({root}));
    }
  }
}

/// The objective is constant on the face, which may be empty.
void QuadraticMinimum::record(const Face& face) {
  if (is_empty(face.walls)) return;
  std::optional<long double>* least = has_a_zero(face.watched[kStrictWalls]) ? &limit_ : &attained_;
  if (has_a_zero(face.watched[kBoxWalls])) least = &on_the_box_;
  const long double value = face.functions[kObjective].constant();
  *least = std::min(value, least->value_or(value));
}

}  // namespace biperp::testing
