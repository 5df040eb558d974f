#include "math/network/column_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp::network {
namespace {

constexpr double kLeastPivot = 1e-7;

/// The ratio test lets a weight fall this far below zero, for the sake of a larger pivot (Harris's test).
constexpr double kWeightSlack = 1e-10;

}  // namespace

ColumnSimplex::ColumnSimplex(int rows)
    : kernels_(&lp::available_kernels().front()),
      rows_(rows),
      stride_(lp::padded(rows)),
      inverse_(static_cast<std::size_t>(stride_) * stride_, 0.0),
      weights_(stride_, 0.0),
      costs_(stride_, 0.0),
      direction_(stride_, 0.0),
      pivot_row_(stride_, 0.0),
      multipliers_(rows) {
  for (int row = 0; row < rows; ++row) inverse(row)[row] = weights_[row] = 1;
}

double ColumnSimplex::objective() const { return kernels_->dot(costs_.data(), weights_.data(), stride_); }

void ColumnSimplex::set_cost(int position, double cost) {
  const double change = cost - std::exchange(costs_[position], cost);
  for (int row = 0; row < rows_ && change != 0; ++row) multipliers_[row] += change * inverse(row)[position];
}

int ColumnSimplex::leaving_position() const {
  double longest = kInfinity;
  for (int position = 0; position < rows_; ++position) {
    const double rate = direction_[position];
    const double room = std::max(0.0, weights_[position]) + kWeightSlack;
    if (rate > kLeastPivot && room < longest * rate) longest = room / rate;
  }
  int leaving = -1;
  double largest = kLeastPivot;
  for (int position = 0; position < rows_; ++position) {
    if (direction_[position] > largest && weights_[position] <= longest * direction_[position]) {
      leaving = position;
      largest = direction_[position];
    }
  }
  return leaving;
}

int ColumnSimplex::enter(const SparseVector& column, double cost, double least_gain) {
  const double gain = cost - dot(column, multipliers_);
  if (!(gain > least_gain)) return -1;
  std::ranges::fill(direction_, 0);
  for (const auto& [row, value] : column) {
    kernels_->add_multiple(direction_.data(), value, inverse(row), stride_);
  }
  const int position = leaving_position();
  if (position < 0) return -1;

  // From here on the direction is the eta vector.
  const double pivot = direction_[position];
  direction_[position] -= 1;
  kernels_->add_multiple(weights_.data(), -std::max(0.0, weights_[position]) / pivot, direction_.data(),
                         stride_);
  for (int row = 0; row < rows_; ++row) {
    double& entry = inverse(row)[position];
    if (std::abs(entry) <= tolerance::kBackward) entry = 0;
    pivot_row_[row] = -entry / pivot;
    multipliers_[row] -= gain * pivot_row_[row];
  }
  kernels_->add_outer_product(inverse_.data(), rows_, stride_, stride_, pivot_row_.data(), direction_.data());
  costs_[position] = cost;
  return position;
}

void ColumnSimplex::widen() {
  const int stride = stride_ + lp::kPadding;
  lp::AlignedVector wider(static_cast<std::size_t>(stride) * stride, 0.0);
  for (int row = 0; row < rows_; ++row) {
    std::copy_n(inverse(row), stride_, wider.begin() + static_cast<std::ptrdiff_t>(row) * stride);
  }
  inverse_ = std::move(wider);
  stride_ = stride;
  for (lp::AlignedVector* vector : {&weights_, &costs_, &direction_, &pivot_row_}) {
    vector->resize(stride, 0.0);
  }
}

void ColumnSimplex::add_row(const std::vector<double>& entries, double limit, double cost_of_excess) {
  if (rows_ == stride_) widen();
  std::ranges::fill(direction_, 0);
  std::ranges::copy(entries, direction_.begin());
  const int last = rows_++;
  for (int row = 0; row < last; ++row) {
    inverse(row)[last] = kernels_->dot(direction_.data(), inverse(row), stride_);
  }
  inverse(last)[last] = -1;
  weights_[last] = kernels_->dot(direction_.data(), weights_.data(), stride_) - limit;
  multipliers_.push_back(0);
  set_cost(last, cost_of_excess);
}

void ColumnSimplex::remove_row(int row, int position) {
  const int last = --rows_;
  const auto take_last = [&](double* vector) {
    vector[position] = vector[last];
    vector[last] = 0;
  };
  if (row != last) std::copy_n(inverse(last), stride_, inverse(row));
  std::fill_n(inverse(last), stride_, 0);
  multipliers_[row] = multipliers_[last];
  multipliers_.pop_back();
  for (int other = 0; other < rows_; ++other) take_last(inverse(other));
  take_last(weights_.data());
  take_last(costs_.data());
}

}  // namespace biperp::network
