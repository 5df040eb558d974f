#include "math/lp/milp.hpp"

#include <cmath>

#include <algorithm>
#include "math/lp/certificate.hpp"
#include "math/lp/highs_handle.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lp {

namespace {

/// HiGHS has absolute tolerances of 1e-8 or more, so it is believed only on numbers that they cannot confuse.
constexpr double kWidestRatio = 1e6;

/// Whether two magnitudes are very far apart, or nearly but not quite the same.
bool could_be_confused(const SparseVector& terms) {
  std::vector<double> sizes;
  for (const Entry& term : terms) sizes.push_back(std::abs(term.value));
  std::ranges::sort(sizes);
  const auto nearly_tie = [](double less, double more) {
    return more - less > tolerance::kBackward * more && more - less < more / (10 * kWidestRatio);
  };
  return !sizes.empty() && (sizes.back() > kWidestRatio * sizes.front() ||
                            std::ranges::adjacent_find(sizes, nearly_tie) != sizes.end());
}

}  // namespace

std::optional<std::vector<double>> solve_milp(const LinearProgram& problem, const std::vector<double>& steps,
                                              const Stop& stop) {
  const auto unit = [&steps](int column) { return steps[column] > 0 ? steps[column] : 1; };
  LinearProgram counted = problem;
  for (int column = 0; column < problem.column_count(); ++column) {
    counted.cost[column] *= unit(column);
    counted.lower[column] /= unit(column);
    counted.upper[column] /= unit(column);
  }
  int entries = 0;
  for (SparseVector& row : counted.rows) {
    entries += count(row);
    for (auto& [column, value] : row) value *= unit(column);
  }

  if (could_be_confused(to_sparse(counted.cost)) || std::ranges::any_of(counted.rows, could_be_confused)) {
    return std::nullopt;
  }
  const HighsHandle highs = make_highs(counted, stop);
  // This optimum has no certificate, so HiGHS must hold the whole problem: it drops the smallest entries.
  if (Highs_getNumRow(highs.get()) != problem.row_count() ||
      Highs_getNumCol(highs.get()) != problem.column_count() || Highs_getNumNz(highs.get()) != entries) {
    return std::nullopt;
  }
  for (int column = 0; column < problem.column_count(); ++column) {
    if (steps[column] > 0) Highs_changeColIntegrality(highs.get(), column, kHighsVarTypeInteger);
  }
  Highs_setDoubleOptionValue(highs.get(), "mip_rel_gap", 0);
  Highs_setDoubleOptionValue(highs.get(), "mip_abs_gap", tolerance::kResidual);
  Highs_setDoubleOptionValue(highs.get(), "mip_feasibility_tolerance", tolerance::kResidual);
  // Its presolve does not call back, but does read the clock.
  Highs_setDoubleOptionValue(highs.get(), "time_limit", stop.seconds_left());
  if (run_highs(highs.get(), stop) != kHighsModelStatusOptimal) return std::nullopt;

  std::vector<double> values(problem.variable_count());
  Highs_getSolution(highs.get(), values.data(), nullptr, nullptr, nullptr);
  for (int column = 0; column < problem.column_count(); ++column) {
    if (steps[column] > 0) values[column] = std::round(values[column]) * steps[column];
  }
  return confirm_point_closely(problem, problem.lower, problem.upper, values, tolerance::kBackward)
             ? std::optional(values)
             : std::nullopt;
}

}  // namespace biperp::lp
