// These are piecewise linear functions of one variable that may jump, and their form in a search.
#pragma once

#include <array>
#include <vector>

#include "search/problem.hpp"

namespace biperp {

/// A line between two points, which may be the same.
struct Segment {
  std::array<double, 2> at;
  std::array<double, 2> value;

  double value_at(double theta) const;
};

/// Closed segments from left to right, which may share ends. The function is the least of those that hold a
/// point, and is infinite where none does.
using Piecewise = std::vector<Segment>;

/// Or a little less.
Piecewise sum_of(const std::vector<const Piecewise*>& functions);

/// The incremental model: the function's graph is a path, with a column in [0, 1] for each of its edges. An
/// edge starts only once the one before it is complete, which is a pair. The relaxation is the convex hull.
class IncrementalModel {
 public:
  /// Adds the columns. The function must not be empty. It is overestimated nowhere, and a gap in it is
  /// bridged.
  IncrementalModel(const Piecewise& function, search::Problem& problem);

  /// Adds the rows and the pairs, once all the columns are there.
  void tie_to(SparseVector argument, search::Problem& problem) const;

  /// What the columns' costs leave out.
  double constant() const { return first_value_; }

 private:
  double first_argument_;
  double first_value_;
  SparseVector edges_;  ///< Each one's column and width.
};

}  // namespace biperp
