#include "math/lp/sparse/crash.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "math/lp/sparse/markowitz.hpp"

namespace biperp::lp {
namespace {

/// With no more columns than this for each equation, nearly all must be basic, whatever their bounds.
constexpr double kColumnsPerEquation = 1.2;

/// A smaller pivot is left to the simplex method.
constexpr double kSmallestCrashPivot = 1e-4;

}  // namespace

std::vector<int> crash_basis(const LinearProgram& problem, const std::vector<SparseVector>& columns) {
  const auto is_fixed = [&problem](int variable) {
    return problem.lower[variable] == problem.upper[variable];
  };
  std::vector<int> basic(problem.row_count());
  std::iota(basic.begin(), basic.end(), problem.column_count());
  std::vector<int> entering;
  for (int column = 0; column < problem.column_count(); ++column) {
    if (!is_fixed(column)) entering.push_back(column);
  }
  if (count(entering) > kColumnsPerEquation * static_cast<double>(std::ranges::count_if(basic, is_fixed))) {
    std::erase_if(entering, [&problem](int it) { return problem.lower[it] >= 0 || problem.upper[it] <= 0; });
  }
  if (entering.empty()) return basic;

  PackedVectors matrix;
  for (const int column : entering) {
    for (const auto& [row, value] : columns[column]) {
      if (is_fixed(basic[row])) matrix.add(row, value);
    }
    matrix.close();
  }
  while (matrix.size() < problem.row_count()) matrix.close();
  const LuFactors factors = factorize_basis(matrix);
  for (int step = 0; step < factors.rank; ++step) {
    if (std::abs(factors.pivots[step]) >= kSmallestCrashPivot)
      basic[factors.row_at[step]] = entering[factors.column_at[step]];
  }
  return basic;
}

}  // namespace biperp::lp
