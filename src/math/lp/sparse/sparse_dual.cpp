#include "math/lp/sparse/sparse_dual.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/lp/pricing.hpp"

namespace biperp::lp {
namespace {

constexpr double kLeastEdgeWeight = 1e-4;

}  // namespace

void SparseDual::price_row(int position) {
  const Variable& variable = basis_[basis_.basic(position)];
  const double violation = variable.violation();
  rows_.set(position, violation == 0 ? 0 : violation * violation / variable.weight);
}

void SparseDual::price_rows() {
  rows_.reset(basis_.rows());
  for (int position = 0; position < basis_.rows(); ++position) price_row(position);
}

/// Gives a variable that can move one way a small reduced cost against that; a random one, so that ratios
/// do not tie.
void SparseDual::perturb_cost(int index) {
  const Variable& variable = basis_[index];
  const double side = static_cast<int>(variable.can_rise()) - static_cast<int>(variable.can_fall());
  if (variable.is_basic() || variable.lower == variable.upper) return;
  basis_.shift_cost(index, side * (std::max(0.0, side * variable.reduced_cost) + control_.perturbation()));
}

void SparseDual::start() {
  for (int index = 0; index < basis_.size(); ++index) {
    const Variable& variable = basis_[index];
    if (std::abs(variable.reduced_cost) <= tolerance::kOptimal || variable.gain_rate() == 0) continue;
    const double wanted = variable.reduced_cost > 0 ? variable.lower : variable.upper;
    if (std::isfinite(wanted)) {
      basis_.move(index, wanted);
    } else {
      perturb_cost(index);
      is_dual_bound_ = false;
    }
  }
  for (const Entry& change : basis_.apply_moves()) price_row(change.index);
  objective_ = basis_.objective();
}

void SparseDual::rebuild() {
  basis_.rebuild();
  price_rows();
  start();
}

void SparseDual::update_edge_weights(int position, int entering, double pivot) {
  const double weight = basis_[basis_.basic(position)].weight;
  products_ = inverse_row_;
  basis_.solve(products_);
  dense_products_.resize(basis_.rows());
  for (const auto& [place, product] : products_) dense_products_[place] = product;
  for (const auto& [place, rate] : column_) {
    const double share = rate / pivot;
    double& own = basis_[basis_.basic(place)].weight;
    own = std::max(kLeastEdgeWeight, own + share * (share * weight - 2 * dense_products_[place]));
  }
  for (const Entry& product : products_) dense_products_[product.index] = 0;
  basis_[entering].weight = std::max(kLeastEdgeWeight, weight / (pivot * pivot));
}

/// The most infeasible row by its exact weight, whose row of the inverse is then known. Or -1.
int SparseDual::leaving_position() {
  constexpr double kTolerableUnderestimate = 4;
  for (int position = rows_.best(); position >= 0; position = rows_.best()) {
    basis_.get_inverse_row(position, inverse_row_);
    double weight = 0;
    for (const Entry& entry : inverse_row_) weight += entry.value * entry.value;
    const double estimate = std::exchange(basis_[basis_.basic(position)].weight, weight);
    if (!(weight > kTolerableUnderestimate * estimate)) return position;
    price_row(position);
  }
  return -1;
}

void SparseDual::flip_bounds() {
  for (const int index : ratio_test_.flips()) {
    const Variable& variable = basis_[index];
    const double target = variable.can_rise() ? variable.upper : variable.lower;
    objective_ += variable.reduced_cost * (target - variable.value);
    basis_.move(index, target);
  }
  for (const Entry& change : basis_.apply_moves()) price_row(change.index);
}

/// Returns false if the basis had to be rebuilt instead.
bool SparseDual::pivot_on(int position, const Entry& entering, double target) {
  basis_.get_column(entering.index, column_);
  const double pivot = unsorted_entry(column_, position);
  if (pivot == 0 || basis_.is_doubtful_pivot(entering.value, pivot)) return false;
  flip_bounds();
  Variable& variable = basis_[entering.index];
  if (sign_ * pivot * variable.reduced_cost > 0) {
    // Harris's test lets a reduced cost have the wrong sign by a little.
    if (std::abs(variable.reduced_cost) > tolerance::kCancellation) basis_.shift_cost(entering.index, 0);
    variable.reduced_cost = 0;
  }
  update_edge_weights(position, entering.index, pivot);
  objective_ += variable.reduced_cost * (basis_[basis_.basic(position)].value - target) / pivot;
  if (!basis_.exchange(position, entering.index, target, pivot, column_, row_)) return false;
  for (const Entry& entry : column_) price_row(entry.index);
  return true;
}

/// For a row that no move can mend. Returns true if only rounding error keeps it from the target.
bool SparseDual::forgive(int position, double target) {
  Variable& variable = basis_[basis_.basic(position)];
  if (variable.violation() > tolerance::around(tolerance::kResidual, target)) {
    unmended_ = basis_.basic(position);
    return false;
  }
  variable.value = target;
  price_row(position);
  return true;
}

/// Counts a pivot, and perturbs the costs after too many that gained nothing.
void SparseDual::watch_stall(bool has_gained, int& stalled) {
  stalled = has_gained ? 0 : stalled + 1;
  if (stalled <= PivotControl::kStall) return;
  for (int index = 0; index < basis_.size(); ++index) perturb_cost(index);
  stalled = -basis_.rows();
}

std::optional<LpStatus> SparseDual::run(double cutoff, bool may_restart) {
  is_dual_bound_ = true;
  start();
  for (int stalled = 0;;) {
    const bool is_cut_off = is_dual_bound_ && objective_ > cutoff && rows_.best() >= 0;
    if (is_cut_off && !basis_.has_shifted_costs()) return LpStatus::cut_off;
    if (is_cut_off && may_restart) return std::nullopt;
    const int position = leaving_position();
    if (position < 0) return LpStatus::optimal;
    if (control_.is_at_limit()) return LpStatus::pivot_limit;

    const Variable& leaving = basis_[basis_.basic(position)];
    sign_ = leaving.value < leaving.lower ? 1 : -1;
    const double target = sign_ > 0 ? leaving.lower : leaving.upper;
    const double violation = leaving.violation();
    basis_.get_row(inverse_row_, row_);
    const Entry entering =
        ratio_test_.choose(basis_, row_, sign_, violation, pivot_threshold(leaving.weight));
    if (entering.index < 0 && !forgive(position, target)) return LpStatus::infeasible;
    if (entering.index < 0) continue;

    const bool has_gained = std::abs(basis_[entering.index].reduced_cost) > tolerance::kOptimal;
    if (!control_.count_pivot()) return LpStatus::failed;
    if (!pivot_on(position, entering, target)) rebuild();
    watch_stall(has_gained, stalled);
  }
}

}  // namespace biperp::lp
