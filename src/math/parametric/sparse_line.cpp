#include "math/parametric/sparse_line.hpp"

#include <algorithm>
#include <cmath>

#include "math/lcp/local_pivoter.hpp"
#include "math/lcp/semidefinite.hpp"

namespace biperp::parametric {
namespace {

using Interval = std::array<double, 2>;
using Line = lcp::LocalPivoter::Line;

bool has_definite_matrix(const ParametricProblem& task) {
  const lcp::ParametricLcp& problem = task.problem;
  const auto is_fixed = [&problem](int pair) { return problem.lower[pair] == problem.upper[pair]; };
  lcp::Matrix matrix;
  for (int pair = 0; pair < problem.size(); ++pair) {
    SparseVector& row = matrix.emplace_back(scaled(problem.rows[pair], task.weights[pair]));
    std::erase_if(row, [&](const Entry& entry) { return is_fixed(entry.index); });
    if (is_fixed(pair)) row = {{pair, 1}};
  }
  const std::optional<lcp::Semidefinite> factor = lcp::factor_symmetric_part(matrix);
  return factor && factor->is_definite;
}

/// A line that is nowhere above  sign * row,  rounding errors included, where the parameter has this sign.
Line line_below(const lcp::LocalPivoter::Carried& row, double sign, double side, double share) {
  const auto margin = [&](int k) {
    return share * std::abs(row.value[k]) + tolerance::kCancellation * row.terms[k];
  };
  return {sign * row.value[0] - margin(0) - share, sign * row.value[1] - side * margin(1)};
}

/// The interval lies on one side of zero.
double bound_on_side(const ParametricProblem& task, const lcp::LocalPivoter& pivoter, Interval cell,
                     double side) {
  const int rows = count(task.row_ranges);
  for (int row = 0; row < rows && cell[0] <= cell[1]; ++row) {
    for (const double sign : {-1.0, 1.0}) {
      const double limit = sign * task.row_ranges[row][sign > 0 ? 1 : 0];
      const auto [constant, slope] = line_below(pivoter.carried(row), sign, side, tolerance::kResidual);
      if (slope == 0 && constant > limit) return kInfinity;
      if (slope > 0) cell[1] = std::min(cell[1], (limit - constant) / slope);
      if (slope < 0) cell[0] = std::max(cell[0], (limit - constant) / slope);
    }
  }
  if (cell[0] > cell[1]) return kInfinity;
  const auto [constant, slope] = line_below(pivoter.carried(rows), 1, side, tolerance::kFeasible);
  return slope == 0 ? constant : constant + slope * cell[slope > 0 ? 0 : 1];
}

/// Adds the cells from the pivoter's place, whose cell is the map's first, to the end.
void trace(const ParametricProblem& task, lcp::LocalPivoter pivoter, double direction, double end,
           CriticalRegionMap& map) {
  pivoter.head(direction);
  for (int cell = 0;; cell = count(map.cells) - 1) {
    const bool is_last = direction * pivoter.next_breakpoint() >= direction * end;
    Interval interval{pivoter.place(), is_last ? end : pivoter.next_breakpoint()};
    std::ranges::sort(interval);
    // A cell without length lies in its neighbours.
    if (interval[0] < interval[1] || is_last) {
      const double bound =
          std::min(bound_on_side(task, pivoter, {interval[0], std::min(0.0, interval[1])}, -1),
                   bound_on_side(task, pivoter, {std::max(0.0, interval[0]), interval[1]}, 1));
      if (bound < task.cutoff) map.regions.push_back({bound, cell, {}, {interval}});
    }
    if (is_last) return;
    const int pair = pivoter.pivot();
    map.cells.push_back({cell, {{pair, pivoter.pattern()[pair]}}});
  }
}

}  // namespace

std::optional<CriticalRegionMap> map_sparse_line(const ParametricProblem& task, std::array<double, 2> range,
                                                 double start) {
  if (!lcp::suits_local_pivots(task.problem) || !has_definite_matrix(task)) return std::nullopt;
  try {
    const lcp::LocalPivoter pivoter(task.problem, start);
    CriticalRegionMap map{{{-1, {}}}, {}};
    for (int pair = 0; pair < task.problem.size(); ++pair) {
      map.cells.front().changes.emplace_back(pair, pivoter.pattern()[pair]);
    }
    if (range[0] < start) trace(task, pivoter, -1, range[0], map);
    trace(task, pivoter, 1, range[1], map);
    return map;
  } catch (const lcp::Breakdown&) {
    return std::nullopt;
  }
}

}  // namespace biperp::parametric
