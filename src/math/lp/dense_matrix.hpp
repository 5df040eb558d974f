// This stores and pivots the entries of a dense tableau.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "math/lp/kernels.hpp"
#include "math/util/linear.hpp"

namespace biperp::lp {

/// The matrix T of a system  basic = T * nonbasic,  row by row, with each row's squared norm kept exact.
class DenseMatrix {
 public:
  explicit DenseMatrix(const Kernels& kernels) : kernels_(&kernels) {}

  int rows() const { return rows_; }
  int columns() const { return columns_; }

  /// The length of a row in memory; past columns() it holds zeros.
  int stride() const { return stride_; }

  const double* row(int index) const {
    return entries_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
  }
  const double* squared_norms() const { return norms_.data(); }
  std::size_t bytes() const { return entries_.size() * sizeof(double); }

  /// Removes all rows.
  void reset(int columns);

  /// `entries` has stride() numbers.
  void append_row(const double* entries);

  /// Fills `column` and pads it with zeros.
  void get_column(int index, AlignedVector& column) const;

  /// Solves row p for column q's variable and substitutes it in the others; column q then belongs to
  /// the variable that left, or with `drop` is removed as by drop_column().
  ///
  /// `column` is column q on entry. On return it is the eta vector: each new equation i is the old one
  /// plus column[i] times the old equation p, and the new equation p is column[p] times the old.
  void pivot(int p, int q, AlignedVector& column, bool drop);

  /// Moves the last column into this one's place.
  void drop_column(int index);

 private:
  double* row(int index) { return entries_.data() + static_cast<std::ptrdiff_t>(index) * stride_; }
  void close_gaps();

  const Kernels* kernels_;
  int rows_ = 0;
  int columns_ = 0;
  int stride_ = 0;
  AlignedVector entries_;
  AlignedVector norms_;
};

}  // namespace biperp::lp
