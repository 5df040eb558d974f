#include "math/lp/revised.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp::lp {
namespace {

constexpr int kLargestCore = 1500;

}  // namespace

bool Revised::is_too_large() const { return inverse_.size() > kLargestCore; }

void Revised::add_column(int variable, double factor, AlignedVector& target) const {
  kernels_->add_blocks(target.data(), &shared_->matrix.column(0), &variable, &factor, 1);
}

void Revised::follow_problem() {
  shared_->known_row = -1;
  if (position_.empty()) {
    rebuild();
    return;
  }
  while (rows() < problem_->row_count()) append_row();
  if (cost_ != problem_->cost) price();
  // The nonbasic variables move together, for one multiplication by the inverse.
  AlignedVector& moves = shared_->column;
  moves.clear();
  for (int variable = 0; variable < columns(); ++variable) {
    if (lower_[variable] == problem_->lower[variable] && upper_[variable] == problem_->upper[variable]) {
      continue;
    }
    lower_[variable] = problem_->lower[variable];
    upper_[variable] = problem_->upper[variable];
    if (position_[variable] >= 0) {
      set_row(position_[variable], variable, value_of(variable));
      continue;
    }
    const double step = place_column(variable, nearest_bound(variable, value_[variable]));
    if (step == 0) continue;
    moves.resize(padded(rows()), 0.0);
    add_column(variable, step, moves);
    count_step(variable, step);
  }
  if (!moves.empty()) add_to_basic_values(moves);
}

void Revised::add_to_basic_values(AlignedVector& columns_sum) {
  inverse_.multiply(columns_sum);
  kernels_->add_multiple(basic_value_.data(), 1, columns_sum.data(), padded(rows()));
}

void Revised::append_row() {
  const int p = rows();
  const int variable = columns();
  if (shared_->matrix.rows() == p) shared_->matrix.append_row(problem_->rows[p]);
  double activity = 0;
  for (const auto& [column, value] : problem_->rows[p]) {
    activity += value * value_of(column);
    if (position_[column] >= 0) promote(position_[column]);
  }
  inverse_.append_row();
  position_.push_back(p);
  value_.push_back(activity);
  lower_.push_back(problem_->lower[variable]);
  upper_.push_back(problem_->upper[variable]);
  set_row(p, variable, activity);
  side_.resize(padded(columns()), kImmobile);
  reduced_.resize(padded(columns()), 0.0);
  norms_.resize(padded(rows()), 0.0);
  norms_[p] = inverse_.squared_norm(p, problem_->rows[p], position_);
}

void Revised::rebuild() {
  const int size = problem_->column_count();
  const std::vector<bool> stays_basic = basic_variables();
  std::vector<double> old_value = value_;
  old_value.resize(stays_basic.size());
  std::vector<double> old_norm(stays_basic.size(), 1.0);
  for (int p = 0; p < rows(); ++p) old_norm[basic_[p]] = norms_[p];

  if (shared_->matrix.rows() == 0) shared_->matrix.set_columns(size);
  shared_->known_row = -1;
  clear_rows();
  inverse_.clear();
  norms_.clear();
  position_.assign(size, -1);
  value_.assign(size, 0);
  lower_.assign(problem_->lower.begin(), problem_->lower.begin() + size);
  upper_.assign(problem_->upper.begin(), problem_->upper.begin() + size);
  side_.assign(padded(size), kImmobile);
  while (rows() < problem_->row_count()) append_row();

  // The columns with a single entry go first, since they do not enter the core.
  for (const bool is_single : {true, false}) {
    for (int q = 0; q < size; ++q) {
      if (!stays_basic[q] || (shared_->matrix.only_entry(q).index >= 0) != is_single) continue;
      const AlignedVector& entries = column(q);
      const int p = best_row_for(entries, stays_basic);
      if (p >= 0) exchange(p, q, entries, 0);
    }
  }
  for (int variable = 0; variable < columns(); ++variable) {
    if (position_[variable] >= 0) {
      norms_[position_[variable]] = old_norm[variable];
    } else {
      value_[variable] = nearest_bound(variable, stays_basic[variable] ? 0 : old_value[variable]);
      side_[variable] = side_at(variable, value_[variable]);
    }
  }
  correct_values();
  correct_values();
  pivots_since_rebuild_ = 0;
  longest_step_ = 0;
  price();
}

// One step of iterative refinement.
void Revised::correct_values() {
  AlignedVector& residual = shared_->column;
  residual.assign(padded(rows()), 0.0);
  for (int variable = 0; variable < columns(); ++variable) add_column(variable, value_of(variable), residual);
  add_to_basic_values(residual);
}

const AlignedVector& Revised::column(int q) const {
  AlignedVector& entries = shared_->column;
  entries.assign(padded(rows()), 0.0);
  add_column(q, 1, entries);
  inverse_.multiply(entries);
  return entries;
}

const double* Revised::row(int p) {
  AlignedVector& entries = shared_->row;
  if (std::exchange(shared_->known_row, p) == p) return entries.data();
  promote(p);
  const double* weights = inverse_.weights(p);
  entries.assign(padded(columns()), 0.0);
  kernels_->add_blocks(entries.data(), &shared_->matrix.row(0), inverse_.rows().data(), weights,
                       inverse_.size());
  for (int slot = 0; slot < inverse_.size(); ++slot) {
    entries[count(cost_) + inverse_.rows()[slot]] = -weights[slot];
  }
  norms_[p] = kernels_->dot(weights, weights, padded(inverse_.size()));
  return entries.data();
}

void Revised::update_norms(int p, const AlignedVector& column) {
  AlignedVector& products = shared_->products;
  products.assign(padded(rows()), 0.0);
  for (int slot = 0; slot < inverse_.size(); ++slot) {
    products[inverse_.rows()[slot]] = inverse_.weights(p)[slot];
  }
  inverse_.multiply(products);
  const double norm = norms_[p];
  kernels_->update_norms(norms_.data(), column.data(), products.data(), 1 / column[p], norm, padded(rows()));
  norms_[p] = norm / (column[p] * column[p]);
}

void Revised::exchange(int p, int q, const AlignedVector& column, double value) {
  promote(p);
  position_[basic_[p]] = -1;
  const int place = inverse_.replace(p, q, column);
  if (place != p) {
    set_row(p, basic_[place], basic_value_[place]);
    std::swap(norms_[p], norms_[place]);
  }
  set_row(place, q, value);
  side_[q] = kImmobile;
  shared_->known_row = -1;
}

void Revised::pivot(int p, int q, double target) {
  const int leaving = basic_[p];
  const double* pivot_row = row(p);
  const AlignedVector& entries = column(q);
  const double step = (target - basic_value_[p]) / entries[p];
  take_step(q, step, entries);

  const double dual_step = reduced_[q] / pivot_row[q];
  kernels_->add_multiple(reduced_.data(), -dual_step, pivot_row, padded(columns()));
  reduced_[q] = 0;
  reduced_[leaving] = dual_step;

  update_norms(p, entries);
  exchange(p, q, entries, value_[q] + step);
  value_[leaving] = target;
  side_[leaving] = side_at(leaving, target);
  ++pivots_since_rebuild_;
}

double Revised::place_column(int q, double target) {
  side_[q] = side_at(q, target);
  return target - std::exchange(value_[q], target);
}

void Revised::move_column(int q, double target) {
  const double step = place_column(q, target);
  if (step != 0) take_step(q, step, column(q));
}

void Revised::price() {
  cost_ = problem_->cost;
  AlignedVector& weights = shared_->products;
  weights.assign(padded(rows()), 0.0);
  reduced_.assign(padded(columns()), 0.0);
  objective_ = 0;
  for (int variable = 0; variable < count(cost_); ++variable) {
    objective_ += cost_[variable] * value_of(variable);
    reduced_[variable] = cost_[variable];
    if (position_[variable] >= 0) weights[position_[variable]] = cost_[variable];
  }
  inverse_.multiply_transposed(weights);
  for (int index = 0; index < rows(); ++index) {
    if (weights[index] == 0) continue;
    kernels_->add_blocks(reduced_.data(), &shared_->matrix.row(0), &index, &weights[index], 1);
    reduced_[count(cost_) + index] = -weights[index];
  }
}

void Revised::get_duals(std::vector<double>& multipliers) const {
  multipliers.resize(rows());
  for (int index = 0; index < rows(); ++index) {
    const int variable = count(cost_) + index;
    multipliers[index] = position_[variable] >= 0 ? 0 : reduced_[variable];
  }
}

void Revised::get_duals(const std::vector<double>& costs, std::vector<double>& multipliers) const {
  AlignedVector& weights = shared_->products;
  weights.assign(padded(rows()), 0.0);
  for (int p = 0; p < rows(); ++p) {
    if (basic_[p] < count(costs)) weights[p] = costs[basic_[p]];
  }
  inverse_.multiply_transposed(weights);
  multipliers.resize(rows());
  for (int index = 0; index < rows(); ++index) {
    multipliers[index] = position_[count(costs) + index] >= 0 ? 0 : -weights[index];
  }
}

void Revised::get_row_weights(int p, double sign, std::vector<double>& multipliers) const {
  multipliers.assign(rows(), 0);
  for (int slot = 0; slot < inverse_.size(); ++slot) {
    const int index = inverse_.rows()[slot];
    const int position = position_[count(cost_) + index];
    if (position < 0 || position == p) multipliers[index] = sign * inverse_.weights(p)[slot];
  }
}

}  // namespace biperp::lp
