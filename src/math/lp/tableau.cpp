#include "math/lp/tableau.hpp"

#include <utility>

namespace biperp::lp {

bool Tableau::dropped_columns_stay_fixed() const {
  bool stay = true;
  for (int variable = 0; variable < count(position_); ++variable) {
    if (position_[variable] == kDropped) {
      stay &= is_fixed(variable) && problem_->lower[variable] == value_[variable];
    }
  }
  return stay;
}

void Tableau::follow_problem() {
  if (position_.empty() || !dropped_columns_stay_fixed()) {
    rebuild();
    return;
  }
  while (rows() < problem_->row_count()) append_row();
  for (int p = 0; p < rows(); ++p) set_row(p, basic_[p], basic_value_[p]);
  if (cost_ != problem_->cost) price();
  for (int q = columns() - 1; q >= 0; --q) {
    const int variable = column_variable_[q];
    move_column(q, nearest_bound(variable, value_[variable]));
    if (is_fixed(variable)) drop_column(q);
  }
}

// The LinearProgram's next row, with the basic variables substituted out.
void Tableau::append_row() {
  const int p = rows();
  AlignedVector& entries = shared_->scratch;
  entries.assign(matrix_.stride(), 0.0);
  AlignedVector weights;
  double activity = 0;
  for (const auto& [variable, coefficient] : problem_->rows[p]) {
    const int position = position_[variable];
    activity += coefficient * value_of(variable);
    if (position >= 0) {
      kernels_->add_multiple(entries.data(), coefficient, row(position), matrix_.stride());
      weights.resize(padded(p), 0.0);
      weights[position] = coefficient;
    } else if (position != kDropped) {
      entries[~position] += coefficient;
    }
  }
  if (!weights.empty()) shared_->etas.record_new_row(p, weights);
  matrix_.append_row(entries.data());
  position_.push_back(p);
  value_.push_back(activity);
  set_row(p, problem_->column_count() + p, activity);
}

void Tableau::rebuild() {
  const int size = problem_->column_count();
  const std::vector<bool> stays_basic = basic_variables();
  std::vector<double> old_value = value_;
  old_value.resize(stays_basic.size());

  // Start from the basis of all rows, where T = A.
  first_step_ = shared_->etas.size();
  clear_rows();
  column_variable_.clear();
  side_.clear();
  position_.assign(size, kDropped);
  value_.resize(size);
  for (int variable = 0; variable < size; ++variable) {
    value_[variable] = nearest_bound(variable, stays_basic[variable] ? 0 : old_value[variable]);
    if (is_fixed(variable) && !stays_basic[variable]) continue;
    position_[variable] = ~count(column_variable_);
    column_variable_.push_back(variable);
    side_.push_back(side_at(variable, value_[variable]));
  }
  matrix_.reset(count(column_variable_));
  side_.resize(matrix_.stride(), kImmobile);
  reduced_.assign(matrix_.stride(), 0.0);
  while (rows() < problem_->row_count()) append_row();

  for (int variable = 0; variable < size; ++variable) {
    if (!stays_basic[variable]) continue;
    const int q = ~position_[variable];
    const int p = best_row_for(column(q), stays_basic);
    if (p >= 0) {
      pivot(p, q, nearest_bound(basic_[p], old_value[basic_[p]]));
    } else if (is_fixed(variable)) {
      drop_column(q);
    }
  }
  pivots_since_rebuild_ = 0;
  longest_step_ = 0;
  price();
}

const AlignedVector& Tableau::column(int q) const {
  matrix_.get_column(q, shared_->scratch);
  return shared_->scratch;
}

void Tableau::pivot(int p, int q, double target) {
  const int leaving = basic_[p];
  const int entering = column_variable_[q];
  AlignedVector& entries = shared_->scratch;
  matrix_.get_column(q, entries);

  const double step = (target - basic_value_[p]) / entries[p];
  take_step(q, step, entries);
  set_row(p, entering, value_[entering] + step);
  value_[leaving] = target;

  const double dual_step = reduced_[q] / entries[p];
  kernels_->add_multiple(reduced_.data(), -dual_step, row(p), matrix_.stride());
  reduced_[q] = dual_step;

  position_[leaving] = ~q;
  column_variable_[q] = leaving;
  side_[q] = side_at(leaving, target);

  matrix_.pivot(p, q, entries, is_fixed(leaving));
  if (is_fixed(leaving)) forget_column(q);
  shared_->etas.record_pivot(p, entries);
  ++pivots_since_rebuild_;
}

void Tableau::drop_column(int q) {
  matrix_.drop_column(q);
  forget_column(q);
}

// Mirrors DenseMatrix::drop_column().
void Tableau::forget_column(int q) {
  const int last = count(column_variable_) - 1;
  position_[column_variable_[last]] = ~q;
  position_[column_variable_[q]] = kDropped;
  column_variable_[q] = column_variable_[last];
  column_variable_.pop_back();
  side_[q] = side_[last];
  side_[last] = kImmobile;
  reduced_[q] = reduced_[last];
  reduced_[last] = 0;
}

void Tableau::move_column(int q, double target) {
  const int variable = column_variable_[q];
  side_[q] = side_at(variable, target);
  const double step = target - std::exchange(value_[variable], target);
  if (step != 0) take_step(q, step, column(q));
}

void Tableau::price() {
  cost_ = problem_->cost;
  reduced_.assign(matrix_.stride(), 0.0);
  objective_ = 0;
  for (int variable = 0; variable < count(cost_); ++variable) {
    const double cost = cost_[variable];
    const int position = position_[variable];
    if (cost == 0) continue;
    objective_ += cost * value_of(variable);
    if (position >= 0) {
      kernels_->add_multiple(reduced_.data(), cost, row(position), matrix_.stride());
    } else if (position != kDropped) {
      reduced_[~position] += cost;
    }
  }
}

void Tableau::get_duals(const std::vector<double>& costs, std::vector<double>& multipliers) const {
  shared_->scratch.assign(padded(rows()), 0.0);
  for (int p = 0; p < rows(); ++p) {
    if (basic_[p] < count(costs)) shared_->scratch[p] = costs[basic_[p]];
  }
  trace_back(-1, multipliers);
}

void Tableau::get_row_weights(int p, double sign, std::vector<double>& multipliers) const {
  shared_->scratch.assign(padded(rows()), 0.0);
  shared_->scratch[p] = 1;
  trace_back(sign, multipliers);
  const int own_row = basic_[p] - count(cost_);
  if (own_row >= 0) multipliers[own_row] = sign;
}

// A row whose activity is basic appears in no equation but its own, so its weight is exactly zero.
void Tableau::trace_back(double sign, std::vector<double>& multipliers) const {
  AlignedVector& weights = shared_->scratch;
  shared_->etas.undo(first_step_, weights);
  multipliers.resize(rows());
  for (int index = 0; index < rows(); ++index) {
    multipliers[index] = position_[count(cost_) + index] >= 0 ? 0 : sign * weights[index];
  }
}

}  // namespace biperp::lp
