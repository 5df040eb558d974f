#include "math/lp/sparse/sparse_primal.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::lp {
namespace {

constexpr double kLargestDevexWeight = 1e8;

}  // namespace

/// A rate within the tolerance still counts towards a finite bound, where the certificate may charge it.
void SparsePrimal::price_column(int index) {
  const Variable& variable = basis_[index];
  const double rate = variable.gain_rate();
  const bool counts = rate > tolerance::kOptimal ||
                      (rate > tolerance::kCancellation && std::isfinite(variable.upper - variable.lower));
  columns_.set(index, counts ? rate * rate / devex_weights_[index] : 0);
}

void SparsePrimal::price_columns() {
  columns_.reset(basis_.size());
  devex_weights_.assign(basis_.size(), 1);
  for (int index = 0; index < basis_.size(); ++index) price_column(index);
}

/// Harris's test, for a variable whose column is known and that moves in the direction sign_.
Blocking SparsePrimal::blocking_row() const {
  const auto room_of = [this](const Entry& entry, bool is_tolerant) {
    const Variable& variable = basis_[basis_.basic(entry.index)];
    const double bound = sign_ * entry.value > 0 ? variable.lower : variable.upper;
    const double room = sign_ * entry.value > 0 ? variable.value - bound : bound - variable.value;
    return std::max(0.0, room + (is_tolerant ? tolerance::around(tolerance::kFeasible / 2, bound) : 0));
  };
  const double threshold = pivot_threshold(std::pow(largest_magnitude(column_), 2));
  double longest = kInfinity;
  for (const Entry& entry : column_) {
    const double size = std::abs(entry.value);
    if (size > threshold) longest = std::min(longest, room_of(entry, true) / size);
  }
  Blocking best;
  double largest = threshold;
  for (const Entry& entry : column_) {
    const double size = std::abs(entry.value);
    if (size <= largest || longest == kInfinity || room_of(entry, false) > longest * size) continue;
    const Variable& variable = basis_[basis_.basic(entry.index)];
    best = {entry.index, room_of(entry, false) / size,
            sign_ * entry.value > 0 ? variable.lower : variable.upper};
    largest = size;
  }
  return best;
}

void SparsePrimal::widen_bounds() {
  for (int position = 0; position < basis_.rows(); ++position) {
    Variable& variable = basis_[basis_.basic(position)];
    if (variable.lower == variable.upper) continue;
    variable.lower -= control_.perturbation();
    variable.upper += control_.perturbation();
  }
  has_widened_bounds_ = true;
}

/// Returns false if the basis had to be rebuilt instead.
bool SparsePrimal::pivot_on(int entering, const Blocking& blocking) {
  basis_.get_inverse_row(blocking.row, inverse_row_);
  basis_.get_row(inverse_row_, row_);
  const double pivot = unsorted_entry(column_, blocking.row);
  if (basis_.is_doubtful_pivot(unsorted_entry(row_, entering), pivot)) return false;
  const int leaving = basis_.basic(blocking.row);
  const double weight = devex_weights_[entering] / (pivot * pivot);
  basis_[entering].weight = 1;
  if (!basis_.exchange(blocking.row, entering, blocking.target, pivot, column_, row_)) return false;
  devex_weights_[leaving] = std::max(1.0, weight);
  price_column(leaving);
  for (const auto& [index, rate] : row_) {
    devex_weights_[index] = std::max(devex_weights_[index], rate * rate * weight);
    price_column(index);
  }
  price_column(entering);
  if (weight > kLargestDevexWeight) price_columns();
  return true;
}

LpStatus SparsePrimal::run() {
  has_widened_bounds_ = false;
  price_columns();
  for (int stalled = 0, entering = columns_.best(); entering >= 0; entering = columns_.best()) {
    if (!control_.count_pivot()) return LpStatus::failed;
    if (stalled > PivotControl::kStall) {
      widen_bounds();
      stalled = -basis_.rows() / 10;
    }
    const Variable& variable = basis_[entering];
    sign_ = variable.reduced_cost < 0 ? 1 : -1;
    const double far_bound = sign_ > 0 ? variable.upper : variable.lower;
    basis_.get_column(entering, column_);
    const Blocking blocking = blocking_row();
    if (blocking.step < std::abs(far_bound - variable.value)) {
      stalled = blocking.step > tolerance::kFeasible ? std::min(stalled, 0) : stalled + 1;
      if (pivot_on(entering, blocking)) continue;
      basis_.rebuild();
      price_columns();
    } else if (std::isfinite(far_bound)) {
      basis_.move(entering, far_bound);
      basis_.apply_moves();
      price_column(entering);
    } else {
      ray_variable_ = entering;
      return LpStatus::unbounded;
    }
  }
  return LpStatus::optimal;
}

std::vector<double> SparsePrimal::ray() const {
  std::vector<double> ray(basis_.size());
  ray[ray_variable_] = sign_;
  for (const auto& [position, rate] : column_) ray[basis_.basic(position)] = -sign_ * rate;
  return ray;
}

}  // namespace biperp::lp
