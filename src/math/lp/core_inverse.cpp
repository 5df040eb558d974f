#include "math/lp/core_inverse.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::lp {
namespace {

/// Below one nonzero in this many, reading a few columns beats a dense product.
constexpr int kSparseShare = 8;

/// Work space by slot. It is no part of an inverse's value, and is not copied with it.
thread_local AlignedVector given;
thread_local AlignedVector found;

}  // namespace

void CoreInverse::clear() {
  stride_ = 0;
  entries_.clear();
  row_of_.clear();
  variable_.clear();
  slot_of_.clear();
  scale_.clear();
}

void CoreInverse::append_row() {
  slot_of_.push_back(-1);
  scale_.resize(padded(count(slot_of_)), 0.0);
  scale_[count(slot_of_) - 1] = 1;
}

void CoreInverse::add_row_of(int position, const SparseVector& row, const std::vector<int>& positions,
                             double* target) const {
  for (const auto& [column, value] : row) {
    const int other = positions[column];
    if (other < 0 || other == position) continue;
    kernels_->add_multiple(target, scale_[position] * value, weights(other), padded(size()));
  }
}

double CoreInverse::squared_norm(int position, const SparseVector& row,
                                 const std::vector<int>& positions) const {
  found.assign(padded(size()), 0.0);
  add_row_of(position, row, positions, found.data());
  return kernels_->dot(found.data(), found.data(), padded(size())) + scale_[position] * scale_[position];
}

void CoreInverse::widen() {
  const int stride = stride_ + kPadding * (1 + stride_ / 128);
  AlignedVector wider(static_cast<std::size_t>(size()) * stride, 0.0);
  for (int index = 0; index < size(); ++index) {
    std::copy_n(slot(index), stride_, wider.begin() + static_cast<std::ptrdiff_t>(index) * stride);
  }
  entries_.assign(wider.begin(), wider.end());
  stride_ = stride;
}

void CoreInverse::promote(int position, int variable, const SparseVector& row,
                          const std::vector<int>& positions) {
  if (is_in_core(position)) return;
  const int index = size();
  if (index == stride_) widen();
  entries_.resize(entries_.size() + stride_, 0.0);
  add_row_of(position, row, positions, slot(index));
  slot(index)[index] = scale_[position];
  scale_[position] = 0;
  slot_of_[position] = index;
  row_of_.push_back(position);
  variable_.push_back(variable);
}

void CoreInverse::multiply(AlignedVector& vector) const {
  AlignedVector& right = given;
  AlignedVector& solution = found;
  right.assign(padded(size()), 0.0);
  solution.assign(padded(size()), 0.0);
  int nonzeros = 0;
  for (int index = 0; index < size(); ++index) {
    right[index] = vector[row_of_[index]];
    nonzeros += right[index] != 0 ? 1 : 0;
  }
  if (nonzeros * kSparseShare > size()) {
    kernels_->multiply(entries_.data(), size(), stride_, padded(size()), right.data(), solution.data());
  } else {
    for (int column = 0; column < size(); ++column) {
      const double factor = right[column];
      if (factor == 0) continue;
      for (int index = 0; index < size(); ++index) solution[index] += factor * slot(index)[column];
    }
  }

  for (int index = 0; index < size(); ++index) {
    solution[index] *= std::abs(solution[index]) > tolerance::kNegligible ? 1 : 0;
  }
  kernels_->add_blocks(vector.data(), &matrix_->column(0), variable_.data(), solution.data(), size());
  kernels_->scale(vector.data(), scale_.data(), count(scale_));
  for (int index = 0; index < size(); ++index) vector[row_of_[index]] = solution[index];
}

void CoreInverse::multiply_transposed(AlignedVector& vector) const {
  given.resize(size());
  found.assign(padded(size()), 0.0);
  for (int index = 0; index < size(); ++index) given[index] = vector[row_of_[index]];
  kernels_->scale(vector.data(), scale_.data(), count(scale_));
  for (int index = 0; index < size(); ++index) {
    const BlockVector& column = matrix_->column(variable_[index]);
    double weight = given[index];
    for (int at = 0; at < count(column.values); ++at) {
      weight += column.values[at] * vector[column.starts[at / kBlock] + at % kBlock];
    }
    if (weight != 0) kernels_->add_multiple(found.data(), weight, slot(index), padded(size()));
  }
  for (int index = 0; index < size(); ++index) vector[row_of_[index]] = found[index];
}

int CoreInverse::replace(int position, int variable, const AlignedVector& column) {
  const int pivot = slot_of_[position];
  AlignedVector& factors = given;
  factors.resize(size());
  for (int index = 0; index < size(); ++index) factors[index] = column[row_of_[index]];
  factors[pivot] = 0;
  const double inverse = -1 / column[position];
  double* pivot_row = slot(pivot);
  for (int index = 0; index < size(); ++index) pivot_row[index] *= inverse;
  kernels_->add_outer_product(entries_.data(), size(), stride_, padded(size()), factors.data(), pivot_row);
  variable_[pivot] = variable;

  const auto [row, entry] = matrix_->only_entry(variable);
  if (row < 0) return position;
  const int own = slot_of_[row];
  if (own != pivot) {
    std::copy_n(slot(own), stride_, slot(pivot));
    variable_[pivot] = variable_[own];
  }
  remove_slot(own);
  scale_[row] = -1 / entry;
  return row;
}

// The last slot takes its place.
void CoreInverse::remove_slot(int index) {
  const int last = size() - 1;
  if (index != last) std::copy_n(slot(last), stride_, slot(index));
  for (int other = 0; other < last; ++other) {
    slot(other)[index] = slot(other)[last];
    slot(other)[last] = 0;
  }
  slot_of_[row_of_[last]] = index;
  slot_of_[row_of_[index]] = -1;
  row_of_[index] = row_of_[last];
  variable_[index] = variable_[last];
  row_of_.pop_back();
  variable_.pop_back();
  entries_.resize(entries_.size() - stride_);
}

}  // namespace biperp::lp
