#include "verify/exact/monotone.hpp"

#include <utility>

#include "math/util/linear.hpp"

namespace biperp::exact {

// Symmetric elimination, on the upper triangle. A zero pivot must have a zero row.
std::optional<std::vector<Terms>> invariant_rows(const RationalMatrix& matrix) {
  RationalMatrix upper(matrix.size());
  for (int row = 0; row < count(matrix); ++row) {
    for (const auto& [column, value] : matrix[row]) {
      add_to(upper[std::min(row, column)], std::max(row, column), row == column ? 2 * value : value);
    }
  }
  std::vector<Terms> rows;
  for (int pivot = 0; pivot < count(upper); ++pivot) {
    const Terms& row = upper[pivot];
    if (row.empty()) continue;
    if (row.begin()->first != pivot || row.begin()->second < 0) return std::nullopt;
    for (auto other = std::next(row.begin()); other != row.end(); ++other) {
      const Rational factor = -other->second / row.begin()->second;
      for (auto entry = other; entry != row.end(); ++entry) {
        add_to(upper[other->first], entry->first, factor * entry->second);
      }
    }
    rows.push_back(std::move(upper[pivot]));
  }
  return rows;
}

RationalMatrix with_balanced_rows(RationalMatrix matrix) {
  std::vector<Rational> factors(matrix.size());
  for (int root = 0; root < count(matrix); ++root) {
    if (factors[root] != 0) continue;
    factors[root] = 1;
    for (std::vector<int> reached{root}; !reached.empty();) {
      const int row = reached.back();
      reached.pop_back();
      for (const auto& [column, value] : matrix[row]) {
        if (factors[column] != 0 || !matrix[column].contains(row)) continue;
        factors[column] = factors[row] * abs(value / matrix[column][row]);
        reached.push_back(column);
      }
    }
  }
  for (int row = 0; row < count(matrix); ++row) {
    for (auto& entry : matrix[row]) entry.second *= factors[row];
  }
  return matrix;
}

}  // namespace biperp::exact
