#include "solve/unscaling.hpp"

#include <algorithm>

namespace biperp {
namespace {

/// Removes what rounding left between a value and the bound or integer that it stands for.
double snapped(double value, const Column& column) {
  if (column.is_integer()) return column.step * std::round(value / column.step);
  for (const double mark : {column.lower, column.upper}) {
    if (std::isfinite(mark) && std::abs(value - mark) <= tolerance::kLastDigits * std::abs(mark)) {
      return mark;
    }
  }
  return value;
}

/// The presolved columns' values at  base + t * direction.
std::vector<double> unscaled(const TransformedProblem& transformed, const search::Point& point,
                             double t = 0) {
  std::vector<double> values(std::min(point.base.size(), transformed.column_units.size()));
  for (int column = 0; column < count(values); ++column) {
    const double base = snapped(point.base[column], transformed.program.columns[column]);
    values[column] =
        (base + (t == 0 ? 0 : t * point.direction[column])) * transformed.column_units[column] + 0.0;
  }
  return values;
}

// Postsolve is not linear, so it takes points back, and not the ray itself.
std::vector<std::vector<double>> far_points(const TransformedProblem& transformed, const search::Point& ray) {
  for (int column = 0; column < count(transformed.column_units); ++column) {
    if (transformed.program.columns[column].is_integer() && ray.direction[column] != 0) return {};
  }
  std::vector<std::vector<double>> points;
  for (const double t : {1e2, 1e4, 1e6, 1e8}) {
    const std::vector<double> values = unscaled(transformed, ray, t);
    points.push_back(transformed.postsolve.restore(values, values));
  }
  return points;
}

}  // namespace

UncheckedResult restore(const TransformedProblem& transformed, const search::SearchResult& result) {
  const std::vector<double> values = unscaled(transformed, result.point);
  UncheckedResult restored;
  restored.status = result.status;
  // Presolve may have left no column, and then the optimum has no entry.
  if (!result.point.base.empty() || result.status == Status::optimal) {
    restored.values = transformed.postsolve.restore(values, values);
  }
  if (!result.limit_point.base.empty() && !values.empty()) {
    restored.limit = transformed.postsolve.restore(unscaled(transformed, result.limit_point), values);
  }
  if (result.status == Status::unbounded) restored.far_points = far_points(transformed, result.point);
  restored.bound = ObjectiveMap(transformed).from_search(result.bound);
  restored.nodes = result.nodes;
  return restored;
}

}  // namespace biperp
