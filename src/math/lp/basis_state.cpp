#include "math/lp/basis_state.hpp"

#include "math/util/tolerances.hpp"

namespace biperp::lp {
namespace {

/// A rebuilt basis goes without a column whose best pivot is smaller.
constexpr double kSingular = 1e-9;

}  // namespace

double BasisState::nearest_bound(int variable, double value) const {
  const double lower = problem_->lower[variable];
  const double upper = problem_->upper[variable];
  if (lower == -kInfinity) return upper == kInfinity ? 0 : upper;
  return upper - value < value - lower ? upper : lower;
}

double BasisState::side_at(int variable, double value) const {
  if (is_fixed(variable)) return kImmobile;
  if (value == problem_->lower[variable]) return 1;
  return value == problem_->upper[variable] ? -1 : 0;
}

void BasisState::set_row(int p, int variable, double value) {
  if (p == rows()) {
    basic_.push_back(variable);
    basic_value_.resize(padded(rows()), 0.0);
    least_.resize(padded(rows()), -kInfinity);
    greatest_.resize(padded(rows()), kInfinity);
  }
  const double lower = problem_->lower[variable];
  const double upper = problem_->upper[variable];
  basic_[p] = variable;
  position_[variable] = p;
  basic_value_[p] = value;
  least_[p] = lower - tolerance::around(tolerance::kFeasible, lower);
  greatest_[p] = upper + tolerance::around(tolerance::kFeasible, upper);
}

void BasisState::clear_rows() {
  basic_.clear();
  for (AlignedVector* array : {&basic_value_, &least_, &greatest_}) array->clear();
}

void BasisState::take_step(int q, double step, const AlignedVector& column) {
  kernels_->add_multiple(basic_value_.data(), step, column.data(), padded(rows()));
  count_step(q, step);
}

void BasisState::count_step(int q, double step) {
  objective_ += step * reduced_[q];
  longest_step_ = std::max(longest_step_, std::abs(step));
}

std::vector<bool> BasisState::basic_variables() const {
  std::vector<bool> is_basic(problem_->variable_count());
  for (int variable = 0; variable < count(is_basic); ++variable) {
    is_basic[variable] =
        variable < count(position_) ? position_[variable] >= 0 : variable >= problem_->column_count();
  }
  return is_basic;
}

int BasisState::best_row_for(const AlignedVector& column, const std::vector<bool>& stays_basic) const {
  int best = -1;
  double largest = kSingular;
  for (int p = 0; p < rows(); ++p) {
    if (std::abs(column[p]) > largest && !stays_basic[basic_[p]]) {
      best = p;
      largest = std::abs(column[p]);
    }
  }
  return best;
}

bool BasisState::has_lost_digits() const {
  const double error = tolerance::kRounding * longest_step_;
  const auto is_harmless_to = [error](double value) {
    return error <= tolerance::around(tolerance::kFeasible / 10, value);
  };
  return !is_harmless_to(0) && std::ranges::none_of(basic_value_, is_harmless_to);
}

void BasisState::get_values(std::vector<double>& values) const {
  values = value_;
  for (int p = 0; p < rows(); ++p) values[basic_[p]] = basic_value_[p];
}

std::vector<int> BasisState::nonbasic() const {
  std::vector<int> variables;
  for (int variable = 0; variable < count(position_); ++variable) {
    if (position_[variable] < 0) variables.push_back(variable);
  }
  return variables;
}

}  // namespace biperp::lp
