#include "math/lp/pricing.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"

namespace biperp::lp {

double pivot_threshold(double squared_norm) {
  constexpr double kSmallestPivot = 1e-9;
  return std::max(kSmallestPivot, tolerance::kCancellation * std::sqrt(squared_norm));
}

Blocking choose_blocking_row(const BasisState& basis, const LinearProgram& problem, const double* norms,
                             const AlignedVector& column, double sign) {
  const RowArrays rows = basis.row_arrays();
  const auto rate = [&](int p) { return sign * column[p]; };
  const auto is_pivot = [&](int p) { return std::abs(column[p]) > pivot_threshold(norms[p]); };

  double longest_step = kInfinity;
  for (int p = 0; p < basis.rows(); ++p) {
    const double room = rate(p) > 0 ? rows.greatest[p] - rows.value[p] : rows.value[p] - rows.least[p];
    if (room < longest_step * std::abs(rate(p)) && is_pivot(p)) {
      longest_step = std::max(0.0, room / std::abs(rate(p)));
    }
  }
  Blocking best;
  if (longest_step == kInfinity) return best;
  double largest = 0;
  for (int p = 0; p < basis.rows(); ++p) {
    if (std::abs(rate(p)) <= largest) continue;
    const double target = (rate(p) > 0 ? problem.upper : problem.lower)[basis.row_variable(p)];
    const double step = (target - rows.value[p]) / rate(p);
    if (step <= longest_step && is_pivot(p)) {
      best = {p, step, target};
      largest = std::abs(rate(p));
    }
  }
  return best;
}

}  // namespace biperp::lp
