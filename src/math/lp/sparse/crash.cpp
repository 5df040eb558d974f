#include "math/lp/sparse/crash.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "math/lp/sparse/markowitz.hpp"

namespace biperp::lp {
namespace {

/// With no more columns than this for each equation, nearly all must be basic, whatever their bounds.
constexpr double kColumnsPerEquation = 1.2;

/// A smaller pivot is left to the simplex method.
constexpr double kSmallestCrashPivot = 1e-4;

/// A basis is refused if its inverse magnifies a vector of ordinary numbers by more.
constexpr double kLargestCrashGrowth = 1e8;

/// By row. One that has columns of its own, which can take up any excess either way, constrains nothing.
std::vector<bool> find_equations(const LinearProgram& problem, const std::vector<SparseVector>& columns) {
  std::vector<std::array<bool, 2>> gives_way(problem.row_count());
  for (int column = 0; column < problem.column_count(); ++column) {
    if (count(columns[column]) != 1) continue;
    const auto [row, value] = columns[column].front();
    if (std::isinf(problem.lower[column]) != std::isinf(problem.upper[column])) {
      gives_way[row][(value > 0) == std::isinf(problem.upper[column]) ? 1 : 0] = true;
    }
  }
  std::vector<bool> is_equation;
  for (int row = 0, variable = problem.column_count(); row < problem.row_count(); ++row, ++variable) {
    is_equation.push_back(problem.lower[variable] == problem.upper[variable] &&
                          !(gives_way[row][0] && gives_way[row][1]));
  }
  return is_equation;
}

std::vector<int> slack_basis(const LinearProgram& problem) {
  std::vector<int> basic(problem.row_count());
  std::iota(basic.begin(), basic.end(), problem.column_count());
  return basic;
}

/// Each pivot may be fine, and yet a chain of them grow without bound.
double growth_of(const LuFactors& factors) {
  std::vector<double> values(factors.pivots.size());
  for (int step = 0; step < factors.rank; ++step) values[step] = 1 + std::sin(step) / 2;
  for (const auto& [row, column, value] : factors.lower) values[row] -= value * values[column];
  double growth = 0;
  for (int step = factors.rank - 1; step >= 0; --step) {
    const double solved = values[step] / factors.pivots[step];
    for (const auto& [row, value] : factors.upper_columns[step]) values[row] -= value * solved;
    if (!(std::abs(solved) <= growth)) growth = std::abs(solved);
  }
  return growth;
}

std::optional<std::vector<int>> basis_with(const std::vector<int>& entering, const LinearProgram& problem,
                                           const std::vector<SparseVector>& columns,
                                           const std::vector<bool>& is_equation) {
  std::vector<int> basic = slack_basis(problem);
  if (entering.empty()) return basic;
  PackedVectors matrix;
  for (const int column : entering) {
    for (const auto& [row, value] : columns[column]) {
      if (is_equation[row]) matrix.add(row, value);
    }
    matrix.close();
  }
  while (matrix.size() < problem.row_count()) matrix.close();
  const LuFactors factors = factorize_basis(matrix, kSmallestCrashPivot);
  if (!(growth_of(factors) <= kLargestCrashGrowth)) return std::nullopt;
  for (int step = 0; step < factors.rank; ++step) {
    basic[factors.row_at[step]] = entering[factors.column_at[step]];
  }
  return basic;
}

}  // namespace

std::vector<int> crash_basis(const LinearProgram& problem, const std::vector<SparseVector>& columns) {
  const std::vector<bool> is_equation = find_equations(problem, columns);
  const auto is_useless = [&](int column) {
    return problem.lower[column] == problem.upper[column] ||
           std::ranges::none_of(columns[column],
                                [&](const Entry& entry) { return is_equation[entry.index]; });
  };
  const auto has_one_sign = [&problem](int column) {
    return problem.lower[column] >= 0 || problem.upper[column] <= 0;
  };
  const auto has_a_bound = [&problem](int column) {
    return std::isfinite(problem.lower[column]) || std::isfinite(problem.upper[column]);
  };
  std::vector<int> entering(problem.column_count());
  std::iota(entering.begin(), entering.end(), 0);
  std::erase_if(entering, is_useless);

  const auto equations = static_cast<double>(std::count(is_equation.begin(), is_equation.end(), true));
  std::optional<std::vector<int>> basic;
  if (count(entering) <= kColumnsPerEquation * equations) {
    basic = basis_with(entering, problem, columns, is_equation);
  }
  std::erase_if(entering, has_one_sign);
  if (!basic) basic = basis_with(entering, problem, columns, is_equation);
  if (!basic && std::erase_if(entering, has_a_bound) > 0) {
    basic = basis_with(entering, problem, columns, is_equation);
  }
  return basic ? std::move(*basic) : slack_basis(problem);
}

}  // namespace biperp::lp
