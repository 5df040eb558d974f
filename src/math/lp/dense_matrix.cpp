#include "math/lp/dense_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "math/util/stop.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lp {

void DenseMatrix::reset(int columns) {
  rows_ = 0;
  columns_ = columns;
  stride_ = padded(columns);
  entries_.clear();
  norms_.clear();
}

void DenseMatrix::append_row(const double* entries) {
  const auto held = static_cast<double>(bytes());
  if (held > kMegabyte && entries_.size() + stride_ > entries_.capacity()) Stop::poll(held);
  entries_.insert(entries_.end(), entries, entries + stride_);
  norms_.resize(padded(++rows_), 0.0);
  norms_[rows_ - 1] = kernels_->dot(entries, entries, stride_);
}

void DenseMatrix::get_column(int index, AlignedVector& column) const {
  column.resize(padded(rows()));
  for (int i = 0; i < rows(); ++i) {
    const double entry = row(i)[index];
    column[i] = std::abs(entry) > tolerance::kNegligible ? entry : 0;  // This keeps sparse tableaus sparse.
  }
  std::fill(column.begin() + rows(), column.end(), 0.0);
}

void DenseMatrix::pivot(int p, int q, AlignedVector& column, bool drop) {
  const double inverse = 1 / column[p];
  double* pivot_row = row(p);
  if (drop) {
    const int last = --columns_;
    for (int i = 0; i < rows(); ++i) {
      row(i)[q] = row(i)[last];
      row(i)[last] = 0;
    }
  } else {
    for (int i = 0; i < rows(); ++i) row(i)[q] = 0;
    pivot_row[q] = -1;
  }

  for (double& factor : column) factor *= -inverse;
  column[p] = 0;
  kernels_->rank_one_update(entries_.data(), rows(), stride_, column.data(), pivot_row, norms_.data());

  column[p] = -inverse;
  for (int j = 0; j < columns_; ++j) pivot_row[j] *= -inverse;
  norms_[p] = kernels_->dot(pivot_row, pivot_row, stride_);
  close_gaps();
}

void DenseMatrix::drop_column(int index) {
  const int last = --columns_;
  for (int i = 0; i < rows(); ++i) {
    double* entries = row(i);
    norms_[i] = std::max(0.0, norms_[i] - entries[index] * entries[index]);
    entries[index] = entries[last];
    entries[last] = 0;
  }
  close_gaps();
}

void DenseMatrix::close_gaps() {
  const int stride = padded(columns_);
  if (stride == stride_) return;
  for (int i = 1; i < rows(); ++i) {
    std::memmove(entries_.data() + static_cast<std::ptrdiff_t>(i) * stride, row(i), stride * sizeof(double));
  }
  stride_ = stride;
  entries_.resize(static_cast<std::size_t>(rows()) * stride);
}

}  // namespace biperp::lp
