// This is the driver's part of --known-optimum, which finds the step that loses a feasible point.
#pragma once

#include <vector>

#include "search/search.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

/// A feasible point from the user, who wants to find the step that wrongly excludes it. This watches the
/// steps around the search, and search::DebugSolution those within it. Both methods throw search::PointLost.
class KnownPoint {
 public:
  /// The values are by the reformulation's first columns. Its objective, and the size of that, are in the
  /// search's units.
  KnownPoint(std::vector<double> values, double objective, double size);

  /// With the columns that the reformulation and presolve added or changed, which a plain search near the
  /// point finds. Empty if that search is unbounded.
  search::Point completed(const TransformedProblem& transformed, search::SearchSettings settings,
                          const SolveContext& context) const;

  void check_bound(double bound, const char* step) const;

 private:
  std::vector<double> values_;
  double greatest_bound_;
};

}  // namespace biperp
