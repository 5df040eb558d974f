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

/// A factor's columns are added up, so their units are alike. Where nothing else gives them a size, the
/// objective does: c v + w u v  is stationary at  u = -c / w.
void add_factors(const Program& program, Exponents& system) {
  if (program.product_columns.empty()) return;
  const std::vector<double> costs =
      to_dense(program.objectives[kLeader].linear.terms, count(program.columns));
  for (const ProductColumn& product : program.product_columns) {
    const auto add = [&](const SparseVector& factor, const SparseVector& partner) {
      const int item = count(factor) == 1 ? factor.front().index : system.add_function(factor);
      for (const auto& [column, value] : partner) {
        system.add_hint(item, costs[column] / (costs[product.column] * value));
      }
    };
    add(product.first, product.second);
    if (!product.is_square()) add(product.second, product.first);
    // A switch is added to its second factor, as in (1 - b) v.
    if (program.columns[product.first.front().index].is_binary() && count(product.first) == 1) {
      SparseVector difference = product.second;
      difference.push_back({product.column, -1});
      system.add_function(difference);
    }
  }
}

/// The fit knows nothing of the products, so their columns, and the rows that have them, get their units
/// afterwards.
void set_product_units(const Program& program, Units& units) {
  std::vector<bool> has_moved(program.columns.size());
  const auto unit_of = [&units](const SparseVector& terms) {
    return count(terms) == 1 ? units.columns[terms.front().index]
                             : power_of_two(std::log2(largest_term(terms, units.columns)));
  };
  for (const ProductColumn& product : program.product_columns) {
    const auto [first, second] =
        units.factors.emplace_back(std::array{unit_of(product.first), unit_of(product.second)});
    units.columns[product.column] = first * second;
    has_moved[product.column] =
        count(product.first) > 1 || !program.columns[product.first.front().index].is_binary();
  }
  for (int row = 0; row < count(program.rows); ++row) {
    SparseVector terms = program.rows[row].terms;
    if (std::ranges::none_of(terms, [&has_moved](const Entry& term) { return has_moved[term.index]; })) {
      continue;
    }
    rescale(terms, units, 1);
    units.rows[row] = central_unit(terms);
  }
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
  std::vector<double> linear_costs = to_dense(program.objectives[kLeader].linear.terms, columns);
  for (const ProductColumn& product : program.product_columns) linear_costs[product.column] = 0;
  Exponents system(columns, to_sparse(linear_costs));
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

  add_factors(program, system);
  const std::vector<double> exponents = system.solve();
  auto next = exponents.begin();
  Units units;
  for (const Column& column : program.columns) {
    // Neighbouring integers must stay at least 1 apart.
    units.columns.push_back(std::min(power_of_two(*next++), column.is_integer() ? column.step : kInfinity));
  }
  for (int row = 0; row < count(program.rows); ++row) units.rows.push_back(power_of_two(*next++));
  for (int pair = 0; pair < count(program.pairs); ++pair) units.pairs.push_back(power_of_two(*next++));

  if (!program.product_columns.empty()) set_product_units(program, units);
  SparseVector costs = without_noise(to_sparse(linear_costs));
  for (const Entry& term : program.objectives[kLeader].linear.terms) {
    if (linear_costs[term.index] == 0) costs.push_back(term);
  }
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
  for (int index = 0; index < count(program.product_columns); ++index) {
    rescale(program.product_columns[index].first, units, units.factors[index][0]);
    rescale(program.product_columns[index].second, units, units.factors[index][1]);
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
