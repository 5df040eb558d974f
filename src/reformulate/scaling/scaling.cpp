#include "reformulate/scaling/scaling.hpp"

#include <algorithm>
#include <cmath>

#include "reformulate/scaling/exponents.hpp"

namespace biperp {
namespace {

constexpr double kLargestScaledCost = 1e6;

double power_of_two(double exponent) { return std::exp2(std::round(std::clamp(exponent, -300.0, 300.0))); }

void rescale(SparseVector& terms, const Units& units, double unit) {
  for (auto& [column, value] : terms) value *= units.columns[column] / unit;
}

}  // namespace

double central_unit(const SparseVector& numbers) {
  double smallest = kInfinity;
  double largest = 0;
  for (const Entry& entry : numbers) {
    if (entry.value != 0) smallest = std::min(smallest, std::abs(entry.value));
    largest = std::max(largest, std::abs(entry.value));
  }
  if (largest == 0) return 1;
  return power_of_two(
      std::log2(std::max(std::sqrt(smallest) * std::sqrt(largest), largest / kLargestScaledCost)));
}

Units natural_units(const Program& program) {
  const int columns = count(program.columns);
  Exponents system(columns, program.objectives[kLeader].linear.terms);
  for (int column = 0; column < columns; ++column) {
    system.add_bounds(column, program.columns[column].lower, program.columns[column].upper);
    system.add_constant(column, program.columns[column].step);
  }
  for (const Row& row : program.rows) {
    const int item = system.add_function(row.terms);
    system.add_constant(item, row.lower);
    system.add_constant(item, row.upper);
  }
  for (const Pair& pair : program.pairs) {
    const int item = system.add_function(pair.function.terms);
    system.add_constant(item, pair.function.constant + pair.least_added);
    if (pair.has_leeway()) system.add_constant(item, pair.function.constant + pair.most_added);
  }
  for (int level = kFollower; level < program.levels(); ++level) {
    const std::vector<Affine> derivatives = gradient(program.objectives[level], columns);
    for (int column = 0; column < columns; ++column) {
      if (program.columns[column].level < level || derivatives[column].terms.empty()) continue;
      system.add_constant(system.add_function(derivatives[column].terms), derivatives[column].constant);
    }
  }

  const std::vector<double> exponents = system.solve();
  auto next = exponents.begin();
  Units units;
  for (const Column& column : program.columns) {
    // Neighbouring integers must stay at least 1 apart.
    units.columns.push_back(std::min(power_of_two(*next++), column.is_integer() ? column.step : kInfinity));
  }
  for (int row = 0; row < count(program.rows); ++row) units.rows.push_back(power_of_two(*next++));
  for (int pair = 0; pair < count(program.pairs); ++pair) units.pairs.push_back(power_of_two(*next++));

  SparseVector costs = without_noise(program.objectives[kLeader].linear.terms);
  rescale(costs, units, 1);
  units.objective = central_unit(costs);
  return units;
}

Program scaled(Program program, const Units& units) {
  for (int index = 0; index < count(program.columns); ++index) {
    Column& column = program.columns[index];
    for (double* number : {&column.lower, &column.upper, &column.step}) *number /= units.columns[index];
  }
  for (int index = 0; index < count(program.rows); ++index) {
    Row& row = program.rows[index];
    rescale(row.terms, units, units.rows[index]);
    row.lower /= units.rows[index];
    row.upper /= units.rows[index];
  }
  for (int index = 0; index < count(program.pairs); ++index) {
    Affine& function = program.pairs[index].function;
    rescale(function.terms, units, units.pairs[index]);
    function.constant /= units.pairs[index];
    program.pairs[index].least_added /= units.pairs[index];
    program.pairs[index].most_added /= units.pairs[index];
  }
  for (int level = 0; level < program.levels(); ++level) {
    Objective& objective = program.objectives[level];
    const double unit = level == kLeader ? units.objective : 1;
    rescale(objective.linear.terms, units, unit);
    objective.linear.constant /= unit;
    for (auto& [first, second, value] : objective.products) {
      value *= units.columns[first] * units.columns[second];
    }
  }
  return program;
}

}  // namespace biperp
