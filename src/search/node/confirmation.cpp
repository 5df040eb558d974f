#include "search/node/confirmation.hpp"

#include <algorithm>
#include <cmath>

#include "math/lp/certificate.hpp"

namespace biperp::search {

std::optional<Point> confirmed_closely(const Problem& problem, const LinearForms& forms, Point point) {
  std::vector<double> lower = problem.relaxation.lower;
  std::vector<double> upper = problem.relaxation.upper;
  const auto impose = [&](const Literal& literal) {
    const int variable = variable_of(literal.form);
    if (literal.is_upper) upper[variable] = std::min(upper[variable], literal.value);
    if (!literal.is_upper) lower[variable] = std::max(lower[variable], literal.value);
    return lower[variable] <= upper[variable];
  };
  const auto slack = [&](const Literal& literal) {
    return literal.side() * (forms.value(literal.form, point.base) - literal.value);
  };
  for (const auto& [first, second] : problem.pairs) {
    if (!impose(slack(first) >= slack(second) ? first : second)) return std::nullopt;
  }
  for (int column = 0; column < count(problem.steps); ++column) {
    const double step = problem.steps[column];
    if (step == 0) continue;
    const double whole = step * std::round(point.base[column] / step);
    if (!impose(at_most(form_of(column), whole)) || !impose(at_least(form_of(column), whole)))
      return std::nullopt;
  }
  if (!lp::confirm_point_closely(problem.relaxation, lower, upper, point.base)) return std::nullopt;
  point.is_precise = true;
  return point;
}

}  // namespace biperp::search
