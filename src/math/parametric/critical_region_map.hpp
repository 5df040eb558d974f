// This maps the critical regions of a monotone complementarity problem with one or two parameters.
//
// The plane splits into convex cells, on each of which one pattern gives a solution that is affine in the
// parameters. Within a cell, any other solution differs only in the pairs whose slack is zero there, since
// two solutions of a monotone problem are complementary to each other.
#pragma once

#include <utility>
#include <vector>

#include "math/lcp/parametric_basis.hpp"
#include "math/lp/solver.hpp"
#include "math/parametric/polygon.hpp"

namespace biperp::parametric {

/// Minimise the last row over the solutions. The rows between the pairs' and that one must keep to their
/// ranges.
struct ParametricProblem {
  lcp::ParametricLcp problem;
  std::vector<std::array<double, 2>> row_ranges;

  /// The matrix is monotone once each pair's row is multiplied by its weight.
  std::vector<double> weights;

  double cutoff = kInfinity;  ///< Nothing at or above it is of interest.
};

/// The solutions, for parameters within a box, that follow a cell's pattern in all but some pairs.
struct Region {
  double bound;
  int cell;
  std::vector<int> open_pairs;
  std::array<std::array<double, 2>, 2> box;
};

/// Every solution below the cutoff is in some region whose bound is no higher.
struct CriticalRegionMap {
  struct Cell {
    int parent;

    /// From the parent's pattern. A cell with the parent -1 lists all.
    std::vector<std::pair<int, lcp::State>> changes;
  };

  lcp::Pattern pattern(int cell) const;

  std::vector<Cell> cells;
  std::vector<Region> regions;
};

/// Both start at a place that has a solution, and throw lcp::Breakdown and Stopped.
CriticalRegionMap map_polygon(const ParametricProblem& task, const Polygon& area,
                              const ParametricValue& start, int threads, const SolveContext& context);

/// With one parameter, whose range may be infinite.
CriticalRegionMap map_line(const ParametricProblem& task, std::array<double, 2> range, double start,
                           const SolveContext& context);

}  // namespace biperp::parametric
