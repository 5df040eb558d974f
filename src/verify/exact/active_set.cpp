#include "verify/exact/active_set.hpp"

namespace biperp::exact {

ActiveSet active_set_of(const Program& program, const CandidatePoint& point, double tolerance) {
  const auto tight = [&](const SparseVector& terms, double lower, double upper) {
    const double value = dot(terms, point.values);
    const bool is_lower_nearer = value - lower <= upper - value;
    return Tight{is_lower_nearer && point.excess(terms, lower, tolerance) <= 0,
                 !is_lower_nearer && point.excess(terms, upper, tolerance) >= 0};
  };
  ActiveSet pattern;
  for (int index = 0; index < count(program.columns); ++index) {
    pattern.columns.push_back(
        tight({{index, 1}}, program.columns[index].lower, program.columns[index].upper));
  }
  for (const Row& row : program.rows) pattern.rows.push_back(tight(row.terms, row.lower, row.upper));
  for (const Pair& pair : program.pairs) {
    const auto& [terms, constant] = pair.function;
    const Column& column = program.columns[pair.column];
    const double function = point.excess(terms, -constant, tolerance);
    const double distance =
        std::abs(point.values[pair.column] - (function > 0 ? column.lower : column.upper));
    // If neither is zero, the one that is relatively nearer is taken to be.
    const bool is_at_bound =
        distance * point.size(terms, constant) < std::abs(function) * point.magnitudes[pair.column];
    pattern.signs.push_back(is_at_bound ? static_cast<int>(std::copysign(1, function)) : 0);
    if (is_at_bound) pattern.columns[pair.column] = {function > 0, function < 0};
  }
  return pattern;
}

}  // namespace biperp::exact
