#include "verify/exact/linearization.hpp"

#include <cmath>
#include <set>
#include <utility>

namespace biperp::exact {
namespace {

/// Makes the row in doubles, from which patterns are read, agree with the linear part of that in fractions.
void round_row(Linearization& model, int index) {
  Row& row = model.program.rows[index];
  row.terms.clear();
  row.products.clear();
  for (const auto& [column, value] : model.numbers.rows[index]) {
    row.terms.push_back({column, to_double(value)});
  }
  const auto& [lower, upper] = model.numbers.row_ranges[index];
  row.lower = lower ? to_double(*lower) : -kInfinity;
  row.upper = upper ? to_double(*upper) : kInfinity;
}

/// Each product with a factor among these columns becomes a multiple of its other factor.
void substitute_factors(Linearization& model, const std::set<int>& columns,
                        const std::vector<Rational>& values) {
  for (const int row : model.curved_rows()) {
    for (const auto& [factors, value] : std::exchange(model.numbers.row_products[row], {})) {
      const auto [known, other] =
          columns.contains(factors.first) ? factors : std::pair(factors.second, factors.first);
      if (columns.contains(known)) {
        add_to(model.numbers.rows[row], other, value * values[known]);
      } else {
        model.numbers.row_products[row].emplace(factors, value);
      }
    }
    round_row(model, row);
  }
}

/// One factor of each product.
std::set<int> factors_to_fix(const Linearization& model) {
  const auto is_chosen = [&model](int column) {
    return model.program.columns[column].level == kLeader && model.program.columns[column].dual_of < 0;
  };
  std::set<int> columns;
  for (const Products& products : model.numbers.row_products) {
    for (const auto& product : products) {
      const auto [first, second] = product.first;
      if (columns.contains(first) || columns.contains(second)) continue;
      columns.insert(is_chosen(second) && !is_chosen(first) ? second : first);
    }
  }
  return columns;
}

}  // namespace

Linearization Linearization::with_integers_at(const Program& program, const Numbers& numbers,
                                              const std::vector<Rational>& values) {
  Linearization model{program, numbers};
  std::set<int> integers;
  for (int column = 0; column < count(program.columns); ++column) {
    if (program.columns[column].is_integer()) integers.insert(column);
  }
  substitute_factors(model, integers, values);
  return model;
}

std::vector<int> Linearization::curved_rows() const {
  std::vector<int> rows;
  for (int row = 0; row < count(numbers.row_products); ++row) {
    if (!numbers.row_products[row].empty()) rows.push_back(row);
  }
  return rows;
}

Linearization Linearization::without_curved_rows() const {
  Linearization model = *this;
  for (const int row : curved_rows()) {
    model.numbers.row_products[row].clear();
    model.numbers.row_ranges[row] = {};
    round_row(model, row);
  }
  return model;
}

Linearization Linearization::with_factors_at(const std::vector<Rational>& values) const {
  Linearization model = *this;
  const std::set<int> columns = factors_to_fix(model);
  substitute_factors(model, columns, values);
  for (const int column : columns) {
    model.numbers.rows.push_back({{column, 1}});
    model.numbers.row_products.emplace_back();
    model.numbers.row_ranges.push_back({values[column], values[column]});
    model.program.rows.emplace_back();
    round_row(model, count(model.program.rows) - 1);
  }
  return model;
}

Linearization Linearization::with_tangents_at(const std::vector<Rational>& values,
                                              const std::vector<double>& reaches, int side) const {
  Linearization model = *this;
  for (const int row : curved_rows()) {
    Rational shift;
    double error = 0;
    for (const auto& [factors, value] : std::exchange(model.numbers.row_products[row], {})) {
      const auto [first, second] = factors;
      add_to(model.numbers.rows[row], first, value * values[second]);
      add_to(model.numbers.rows[row], second, value * values[first]);
      shift += value * values[first] * values[second];
      error += std::abs(to_double(value)) * reaches[first] * reaches[second];
    }
    // A power of ten keeps the fractions short.
    const Rational margin =
        std::isnormal(error) ? power(10, static_cast<int>(std::ceil(std::log10(error)))) : 0;
    RationalInterval& range = model.numbers.row_ranges[row];
    const bool is_equation = range.is_point();
    if (range.lower) *range.lower += shift + (is_equation ? side : 1) * margin;
    if (range.upper) *range.upper += shift + (is_equation ? side : -1) * margin;
    round_row(model, row);
  }
  return model;
}

}  // namespace biperp::exact
