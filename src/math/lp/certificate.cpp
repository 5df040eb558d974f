#include "math/lp/certificate.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"

namespace biperp::lp {
namespace {

double cheapest_bound(const LinearProgram& problem, int variable, double cost) {
  return cost > 0 ? problem.lower[variable] : problem.upper[variable];
}

/// A multiplier that leans on a bound that its row does not have is left out.
bool is_usable(const LinearProgram& problem, int row, double multiplier) {
  return multiplier != 0 && std::isfinite(cheapest_bound(problem, problem.column_count() + row, multiplier));
}

}  // namespace

void Certificate::start(const LinearProgram& problem, bool has_costs) {
  sums_.assign(problem.variable_count(), {0, 0});
  for (int column = 0; column < problem.column_count() && has_costs; ++column) {
    sums_[column] = {problem.cost[column], std::abs(problem.cost[column])};
  }
}

double Certificate::charged_at(const LinearProgram& problem, int variable, std::span<const double> values,
                               bool is_wary) const {
  const auto [cost, terms] = sums_[variable];
  const double bound = cheapest_bound(problem, variable, cost);
  const double share = std::isfinite(bound) ? tolerance::kLastDigits : tolerance::kBackward;
  if (!(std::abs(cost) <= share * terms)) return bound;
  return is_wary ? std::copysign(values[variable], -cost) : values[variable];
}

Certificate::Sum Certificate::evaluate(const LinearProgram& problem, bool has_costs,
                                       std::span<const double> multipliers, std::span<const double> values) {
  start(problem, has_costs);
  Sum* const sums = sums_.data();
  for (int row = 0; row < problem.row_count(); ++row) {
    const double multiplier = multipliers[row];
    if (!is_usable(problem, row, multiplier)) continue;
    sums[problem.column_count() + row] = {multiplier, std::abs(multiplier)};
    for (const auto& [column, value] : problem.rows[row]) {
      const double term = multiplier * value;
      sums[column] = {sums[column].value - term, sums[column].terms + std::abs(term)};
    }
  }
  Sum total{0, 0};
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    const double at = charged_at(problem, variable, values, true);
    total = {total.value + sums[variable].value * at, total.terms + sums[variable].terms * std::abs(at)};
  }
  return total;
}

Certificate::Sum Certificate::evaluate(const LinearProgram& problem, bool has_costs,
                                       std::span<const DoubleDouble> multipliers,
                                       std::span<const double> values) {
  start(problem, has_costs);
  std::vector<DoubleDouble> costs;
  for (const Sum& sum : sums_) costs.emplace_back(sum.value);
  for (int row = 0; row < problem.row_count(); ++row) {
    const DoubleDouble& multiplier = multipliers[row];
    if (!is_usable(problem, row, multiplier.sign())) continue;
    costs[problem.column_count() + row] = multiplier;
    sums_[problem.column_count() + row].terms = multiplier.magnitude();
    for (const auto& [column, value] : problem.rows[row]) {
      costs[column] -= multiplier * value;
      sums_[column].terms += multiplier.magnitude() * std::abs(value);
    }
  }
  DoubleDouble total;
  double terms = 0;
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    sums_[variable].value = static_cast<double>(costs[variable]);
    const double at = charged_at(problem, variable, values, !has_costs);
    if (std::isinf(at)) return {-kInfinity, kInfinity};
    total += costs[variable] * at;
    terms += sums_[variable].terms * std::abs(at);
  }
  return {static_cast<double>(total), terms};
}

double Certificate::bound(const LinearProgram& problem, std::span<const double> multipliers,
                          std::span<const double> values) {
  const Sum total = evaluate(problem, true, multipliers, values);
  const double bound = total.value - tolerance::kRounding * total.terms;
  return std::isfinite(bound) ? bound : -kInfinity;
}

double Certificate::bound(const LinearProgram& problem, std::span<const DoubleDouble> multipliers,
                          std::span<const double> values) {
  const double bound = evaluate(problem, true, multipliers, values).value;
  return std::isfinite(bound) ? bound : -kInfinity;
}

bool Certificate::proves_infeasible(const LinearProgram& problem, std::span<const double> multipliers,
                                    std::span<const double> values) {
  const Sum total = evaluate(problem, false, multipliers, values);
  return total.value > tolerance::kLastDigits * total.terms;
}

bool Certificate::proves_infeasible(const LinearProgram& problem, std::span<const DoubleDouble> multipliers,
                                    std::span<const double> values) {
  const Sum total = evaluate(problem, false, multipliers, values);
  return total.value > tolerance::kRounding / 2 * total.terms;
}

bool confirm_point(const LinearProgram& problem, std::vector<double>& values) {
  const int columns = problem.column_count();
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    double& value = values[variable];
    if (variable >= columns) {
      const SparseVector& row = problem.rows[variable - columns];
      const double reported = value;
      value = dot(row, values);
      // Where the sum differs only by its own rounding error, the engine's value has the exact zeros.
      const double rounding = tolerance::kCancellation * largest_term(row, values);
      if (std::abs(value - reported) <= rounding) value = reported;
    }
    const double allowed = tolerance::around(tolerance::kZero / 2, value);
    const bool within =
        value >= problem.lower[variable] - allowed && value <= problem.upper[variable] + allowed;
    if (!within || !std::isfinite(value)) return false;
  }
  return true;
}

bool confirm_point_closely(const LinearProgram& problem, std::span<const double> lower,
                           std::span<const double> upper, std::vector<double>& values, double share) {
  const int columns = problem.column_count();
  for (int column = 0; column < columns; ++column) {
    // Any point may be tried, so what looks like rounding error may be removed without proof.
    double& value = values[column];
    for (const double mark : {0.0, lower[column], upper[column]}) {
      if (std::abs(value - mark) <= tolerance::kCancellation) value = mark;
    }
  }
  return holds_closely(problem, lower, upper, values, share);
}

bool holds_closely(const LinearProgram& problem, std::span<const double> lower, std::span<const double> upper,
                   std::vector<double>& values, double share) {
  const int columns = problem.column_count();
  for (int column = 0; column < columns; ++column) {
    values[column] = std::clamp(values[column], lower[column], upper[column]);
  }
  for (int row = 0; row < problem.row_count(); ++row) {
    const double sum = dot(problem.rows[row], values);
    const double value = values[columns + row] = std::clamp(sum, lower[columns + row], upper[columns + row]);
    if (value == sum) continue;
    if (!(std::abs(value - sum) <= share * size_of_terms(problem.rows[row], values))) {
      return false;
    }
  }
  return true;
}

bool confirm_ray(const LinearProgram& problem, std::vector<double>& ray) {
  const double size = largest_magnitude(ray);
  if (!std::isnormal(size)) return false;
  for (double& entry : ray) entry = std::abs(entry) > tolerance::kCancellation * size ? entry / size : 0;
  const auto rate_of = [&ray](const SparseVector& terms) {
    const double rate = dot(terms, ray);
    return std::abs(rate) > tolerance::kCancellation * largest_term(terms, ray) ? rate : 0;
  };
  for (const SparseVector& row : problem.rows) ray.push_back(rate_of(row));
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    if (ray[variable] != 0 && std::isfinite(cheapest_bound(problem, variable, -ray[variable]))) return false;
  }
  return rate_of(to_sparse(problem.cost)) < 0;
}

}  // namespace biperp::lp
