// This separates a quadratic inequality by linear cuts. The monotone cut is one (monotone_cut.hpp).
#pragma once

#include <memory>
#include <vector>

#include "search/problem.hpp"

namespace biperp::search {

/// A quadratic inequality that every feasible point meets. The relaxation holds it as a linear row with an
/// upper bound, in which columns with a coefficient of 1 stand for the quadratic terms.
struct QuadraticRow {
  /// The column is at least the sum of the factors' squares.
  struct Squares {
    int column;
    std::vector<SparseVector> factors;

    double value(const std::vector<double>& values) const;
  };

  /// The column is at least the product of two others.
  struct Bilinear {
    int column;
    int first;
    int second;
  };

  int variable = 0;  ///< The row's, in the relaxation.
  std::vector<Squares> squares;
  std::vector<Bilinear> products;
};

/// Holds the columns up, by tangents and by McCormick's inequalities, wherever a point breaks the true row.
std::unique_ptr<Separator> make_quadratic_separator(QuadraticRow row);

}  // namespace biperp::search
