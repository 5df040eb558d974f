#include "studies/rewriting.hpp"

#include <cmath>
#include <numeric>
#include <string>

namespace biperp::studies {
namespace {

std::vector<int> permutation(int size, Data& data) {
  std::vector<int> places(size);
  std::iota(places.begin(), places.end(), 0);
  for (int last = size - 1; last > 0; --last) std::swap(places[last], places[data.between(0, last)]);
  return places;
}

/// Changes every term of the rows, the pairs and the objectives' linear parts.
template <typename Change>
void change_terms(Program& program, Change change) {
  const auto apply = [&change](SparseVector& terms) {
    for (Entry& term : terms) change(term);
    compress(terms);
  };
  for (Row& row : program.rows) apply(row.terms);
  for (Pair& pair : program.pairs) apply(pair.function.terms);
  for (Objective& objective : program.objectives) apply(objective.linear.terms);
}

}  // namespace

Program shuffled(const Program& program, Data& data) {
  const std::vector<int> columns = permutation(count(program.columns), data);
  const std::vector<int> rows = permutation(count(program.rows), data);
  Program result = program;
  for (int row = 0; row < count(rows); ++row) result.rows[rows[row]] = program.rows[row];
  for (int index = 0; index < count(columns); ++index) {
    Column& column = result.columns[columns[index]] = program.columns[index];
    if (column.dual_of >= 0) column.dual_of = rows[column.dual_of];
  }
  change_terms(result, [&columns](Entry& term) { term.index = columns[term.index]; });
  for (Pair& pair : result.pairs) pair.column = columns[pair.column];
  for (Objective& objective : result.objectives) {
    for (Product& it : objective.products) it = {columns[it.first], columns[it.second], it.value};
    compress(objective.products);
  }
  return result;
}

Program in_other_units(Program program, Data& data) {
  const auto draw = [&data] { return std::pow(10, data.between(-3, 3)); };
  const double money = draw();
  std::vector<double> row_factors;
  for (Row& row : program.rows) {
    const double factor = row_factors.emplace_back(draw());
    row = {row.name, row.level, scaled(row.terms, factor), factor * row.lower, factor * row.upper};
  }
  std::vector<double> units;
  for (Column& column : program.columns) {
    const double own = column.is_integer() ? 1 : draw();
    units.push_back(column.dual_of >= 0 ? row_factors[column.dual_of] / money : own);
    column.lower /= units.back();
    column.upper /= units.back();
  }
  change_terms(program, [&units](Entry& term) { term.value *= units[term.index]; });
  for (Pair& pair : program.pairs) {
    const double factor = units[pair.column];
    pair.function = {scaled(pair.function.terms, factor), factor * pair.function.constant};
  }
  for (auto& [first, second, value] : program.objectives[kLeader].products) {
    value *= units[first] * units[second];
  }
  if (program.levels() == 1) return program;
  Objective& objective = program.objectives[kFollower];
  objective.linear.terms = scaled(objective.linear.terms, money);
  for (auto& [first, second, value] : objective.products) value *= money * units[first] * units[second];
  return program;
}

Program side_by_side(Program first, Program second) {
  const int columns = count(first.columns);
  change_terms(second, [columns](Entry& term) { term.index += columns; });
  for (Column column : second.columns) {
    column.name += "_b";
    if (column.dual_of >= 0) column.dual_of += count(first.rows);
    first.add(std::move(column));
  }
  for (Row row : second.rows) {
    if (!row.name.empty()) row.name += "_b";
    first.rows.push_back(std::move(row));
  }
  for (int level = 0; level < first.levels(); ++level) {
    Objective& sum = first.objectives[level];
    append(sum.linear.terms, second.objectives[level].linear.terms);
    sum.linear.constant += second.objectives[level].linear.constant;
    for (const Product& it : second.objectives[level].products) {
      sum.products.push_back({it.first + columns, it.second + columns, it.value});
    }
  }
  for (Column& column : first.columns) {
    if (column.dual_of >= 0) column.name = "dual(" + first.rows[column.dual_of].name + ")";
  }
  return first;
}

Program as_equilibrium(Program program, const SparseVector& operator_costs) {
  const int columns = count(program.columns);
  std::vector<Affine> margins = gradient(program.objectives[kFollower], columns);
  for (const Row& row : program.rows) {
    if (row.level != kFollower) continue;
    // A row has one bound, or is an equation.
    const double side = std::isinf(row.lower) ? -1 : 1;
    const int price = program.add({"price" + std::to_string(count(program.columns)), kFollower,
                                   row.lower == row.upper ? -kInfinity : 0, kInfinity});
    program.pairs.push_back(
        {"", kFollower, price, {scaled(row.terms, side), side > 0 ? -row.lower : row.upper}});
    for (const auto& [column, value] : row.terms) margins[column].terms.push_back({price, -side * value});
  }
  std::erase_if(program.rows, [](const Row& row) { return row.level == kFollower; });
  for (int column = 0; column < columns; ++column) {
    if (program.columns[column].level == kFollower) {
      program.pairs.push_back({"", kFollower, column, margins[column]});
    }
  }
  program.objectives[kFollower] = {false, {operator_costs, 0}, {}};
  return program;
}

}  // namespace biperp::studies
