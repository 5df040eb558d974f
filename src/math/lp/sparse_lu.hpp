// This computes the LU factors of a sparse square matrix in double-double precision, with updates in product
// form.
//
// A sum that cancels to the rounding error of a double becomes an exact zero. So results have their true
// zeros, in any units, and each is exact for data that differs only in its last digits.
#pragma once

#include <vector>

#include "math/util/double_double.hpp"
#include "math/util/linear.hpp"

namespace biperp::lp {

using PreciseVector = std::vector<DoubleDouble>;

class SparseLu {
 public:
  /// Eliminates as many of the columns as are independent. Throws Stopped.
  SparseLu(int rows, const std::vector<const SparseVector*>& columns);

  /// By row: the index of the column whose pivot is there. Where none is, this is -1, and the matrix has the
  /// column -e_row instead. A column's *position* is the row of its pivot.
  const std::vector<int>& column_at() const { return column_at_; }

  /// B⁻¹ times a vector by row. The result is by position.
  PreciseVector solve(std::vector<PreciseSum> right) const;
  PreciseVector solve(const SparseVector& right) const;

  /// B⁻ᵀ times a vector by position. The result is by row.
  PreciseVector solve_transposed(PreciseVector right) const;

  /// Puts in the column for which solve() gave this result.
  void replace(int position, const PreciseVector& solved);
  int replacements() const { return count(updates_); }

  /// The entries of the factors and the updates, and the operations that the factors took.
  double entries() const { return entries_; }
  double operations() const { return operations_; }

 private:
  struct Element {
    int index;
    DoubleDouble value;
  };
  struct Step {
    int row;
    DoubleDouble pivot;
    std::vector<Element> multiples;  ///< Of this row, which were taken from the others.
    std::vector<Element> rest;       ///< The row's other entries, by position.
  };
  class Elimination;

  std::vector<int> column_at_;
  std::vector<Step> steps_;
  std::vector<Step> updates_;  ///< Their `rest` is the solved column.
  double entries_ = 0;
  double operations_ = 0;
};

}  // namespace biperp::lp
