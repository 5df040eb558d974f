#include "search/point.hpp"

#include <cmath>

namespace biperp::search {
namespace {

int sign_beyond(double number, double tolerance) {
  if (std::abs(number) <= tolerance) return 0;
  return number > 0 ? 1 : -1;
}

}  // namespace

std::array<double, 2> Point::layers(const Affine& function) const {
  const double value = evaluate(function, base);
  if (kind == Kind::exact) return {value, 0};
  const double rate = dot(function.terms, direction);
  return kind == Kind::limit ? std::array{value, rate} : std::array{rate, value};
}

std::array<double, 2> Point::sizes(const SparseVector& terms) const {
  const double at_base = largest_term(terms, base);
  if (kind == Kind::exact) return {at_base, 0};
  const double along = largest_term(terms, direction);
  // A limit's direction is a difference of two points.
  return kind == Kind::limit ? std::array{at_base, at_base + along} : std::array{along, at_base};
}

int Point::sign(const LinearForms& forms, FormIndex form, double value, double tolerance) const {
  const auto of = [&](const std::vector<double>& vector) { return forms.value(form, vector); };
  if (std::isinf(value)) return value > 0 ? -1 : 1;
  const auto last_digits = [&](const std::vector<double>& vector, double constant) {
    return tolerance::kLastDigits * std::max(std::abs(constant), largest_term(forms.terms(form), vector));
  };
  double allowed = is_precise ? last_digits(base, value) : tolerance::around(tolerance, value);
  const double difference = of(base) - value;
  const int at_base = sign_beyond(difference, allowed);
  if (kind == Kind::exact) return at_base;
  if (kind == Kind::limit) {
    allowed += is_precise ? last_digits(direction, 0) : 0;
    return at_base != 0 ? at_base : sign_beyond(difference + of(direction), allowed);
  }
  const int along_ray =
      sign_beyond(of(direction), is_precise ? last_digits(direction, 0) : tolerance::kFeasible);
  return along_ray != 0 ? along_ray : at_base;
}

bool Point::meets(const LinearForms& forms, const Literal& literal, double tolerance) const {
  const double slack = literal.side() * sign(forms, literal.form, literal.value, tolerance);
  return literal.is_strict ? slack > 0 : slack >= 0;
}

Point Point::at(double t) const {
  Point point{Kind::exact, base, {}};
  for (int variable = 0; variable < count(direction); ++variable) {
    point.base[variable] += t * direction[variable];
  }
  return point;
}

}  // namespace biperp::search
