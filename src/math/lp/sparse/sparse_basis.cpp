#include "math/lp/sparse/sparse_basis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/lp/sparse/crash.hpp"

namespace biperp::lp {
namespace {

/// The rounding error of a longer move would stay behind in the values.
constexpr double kLongestHarmlessMove = 1e4;

/// The bound that its reduced cost asks for, or else the nearer one, or else zero.
double resting_place(const SparseBasis::Variable& variable) {
  if (variable.lower == -kInfinity) return variable.upper == kInfinity ? 0 : variable.upper;
  if (variable.upper == kInfinity) return variable.lower;
  if (std::abs(variable.reduced_cost) > tolerance::kOptimal) {
    return variable.reduced_cost > 0 ? variable.lower : variable.upper;
  }
  return variable.upper - variable.value < variable.value - variable.lower ? variable.upper : variable.lower;
}

}  // namespace

void SparseBasis::Shared::follow(const LinearProgram& problem) {
  columns.resize(problem.column_count());
  if (rows > problem.row_count()) {
    rows = problem.row_count();
    for (SparseVector& column : columns) {
      while (!column.empty() && column.back().index >= rows) column.pop_back();
    }
  }
  for (; rows < problem.row_count(); ++rows) {
    for (const auto& [column, value] : problem.rows[rows]) columns[column].push_back({rows, value});
  }
  by_variable.grow_to(problem.variable_count());
}

void SparseBasis::add_column(int variable, double factor, SparseVector& target) const {
  const int columns = problem_->column_count();
  if (variable >= columns) return target.push_back({variable - columns, -factor});
  for (const auto& [row, value] : shared_->columns[variable]) target.push_back({row, factor * value});
}

void SparseBasis::take_new_rows() {
  shared_->follow(*problem_);
  if (size() == 0) basic_ = crash_basis(*problem_, shared_->columns);
  for (int index = size(); index < problem_->variable_count(); ++index) {
    Variable& variable = variables_.emplace_back(Variable{problem_->lower[index], problem_->upper[index]});
    variable.value = resting_place(variable);
    if (index >= problem_->column_count() + rows()) basic_.push_back(index);
  }
  for (int position = 0; position < rows(); ++position) variables_[basic_[position]].position = position;
  costs_.resize(size());
}

void SparseBasis::follow_problem() {
  const bool has_grown = size() < problem_->variable_count() || size() == 0;
  if (has_grown) take_new_rows();
  const bool has_new_costs =
      has_shifted_costs_ || !std::equal(problem_->cost.begin(), problem_->cost.end(), costs_.begin());
  if (has_new_costs) {
    std::fill(std::ranges::copy(problem_->cost, costs_.begin()).out, costs_.end(), 0.0);
    has_shifted_costs_ = false;
  }
  if (has_grown) {
    rebuild();
  } else if (has_new_costs) {
    compute_reduced_costs();
  }
  const double* const lower = problem_->lower.data();
  const double* const upper = problem_->upper.data();
  for (int index = 0, end = size(); index < end; ++index) {
    Variable& variable = variables_[index];
    if (variable.lower == lower[index] && variable.upper == upper[index]) continue;
    variable.lower = lower[index];
    variable.upper = upper[index];
    if (!variable.is_basic()) move(index, resting_place(variable));
  }
  apply_moves();
  if (longest_move_ > kLongestHarmlessMove) compute_values();
}

void SparseBasis::factorize() {
  const int columns = problem_->column_count();
  PackedVectors matrix;
  matrix.reserve(rows(), 3 * rows());
  for (const int variable : basic_) {
    if (variable >= columns) {
      matrix.add(variable - columns, -1);
    } else {
      for (const auto& [row, value] : shared_->columns[variable]) matrix.add(row, value);
    }
    matrix.close();
  }
  const LuFactors& lu = factors_.factorize(matrix, shared_->space);
  for (int step = lu.rank; step < rows(); ++step) {
    Variable& dependent = variables_[basic_[lu.column_at[step]]];
    dependent.position = -1;
    dependent.value = resting_place(dependent);
  }
  for (int step = lu.rank; step < rows(); ++step) {
    const int slack = basic_[lu.column_at[step]] = columns + lu.row_at[step];
    variables_[slack].position = lu.column_at[step];
    variables_[slack].weight = 1;
  }
}

void SparseBasis::rebuild() {
  factorize();
  compute_values();
  compute_reduced_costs();
}

void SparseBasis::compute_values() {
  shared_->moves.clear();
  for (const int variable : basic_) variables_[variable].value = 0;
  refine_values();
  longest_move_ = 0;
}

void SparseBasis::refine_values() {
  SparseVector residuals;
  for (int row = 0; row < rows(); ++row) {
    long double sum = -variables_[problem_->column_count() + row].value;
    for (const auto& [column, value] : problem_->rows[row]) {
      sum += static_cast<long double>(value) * variables_[column].value;
    }
    if (sum != 0) residuals.push_back({row, static_cast<double>(sum)});
  }
  factors_.solve(residuals, shared_->space, 0);
  for (const auto& [position, excess] : residuals) variables_[basic_[position]].value -= excess;
}

std::vector<double> SparseBasis::multipliers_for(const std::vector<double>& costs) const {
  SparseVector vector;
  for (int position = 0; position < rows(); ++position) {
    const int variable = basic_[position];
    if (variable < count(costs) && costs[variable] != 0) vector.push_back({position, costs[variable]});
  }
  factors_.solve_transposed(vector, shared_->space, 0);
  std::vector<double> multipliers(rows());
  for (const auto& [row, value] : vector) {
    const int slack = problem_->column_count() + row;
    if (!variables_[slack].is_basic() || slack < count(costs)) multipliers[row] = value;
  }
  return multipliers;
}

void SparseBasis::compute_reduced_costs() {
  const std::vector<double> multipliers = multipliers_for(costs_);
  const int columns = problem_->column_count();
  for (int index = 0; index < size(); ++index) {
    Variable& variable = variables_[index];
    variable.reduced_cost = 0;
    if (variable.is_basic()) continue;
    variable.reduced_cost = costs_[index] + (index < columns ? -dot(shared_->columns[index], multipliers)
                                                             : multipliers[index - columns]);
  }
}

void SparseBasis::shift_cost(int variable, double reduced_cost) {
  costs_[variable] += reduced_cost - std::exchange(variables_[variable].reduced_cost, reduced_cost);
  has_shifted_costs_ = true;
}

void SparseBasis::move(int variable, double target) {
  const double step = target - std::exchange(variables_[variable].value, target);
  if (step != 0) add_column(variable, -step, shared_->moves);
  longest_move_ = std::max(longest_move_, std::abs(step));
}

const SparseVector& SparseBasis::apply_moves() {
  SparseVector& changes = shared_->changes;
  changes.clear();
  std::swap(changes, shared_->moves);
  if (!changes.empty()) solve(changes);
  for (const auto& [position, change] : changes) variables_[basic_[position]].value += change;
  return changes;
}

void SparseBasis::get_column(int variable, SparseVector& column) const {
  column.clear();
  add_column(variable, 1, column);
  factors_.solve(column, shared_->space, tolerance::kNegligible, true);
}

void SparseBasis::get_inverse_row(int position, SparseVector& weights) const {
  weights.assign(1, {position, 1});
  factors_.solve_transposed(weights, shared_->space, tolerance::kNegligible, true);
}

void SparseBasis::get_row(const SparseVector& weights, SparseVector& row) const {
  SparseAccumulator& sum = shared_->by_variable;
  const int columns = problem_->column_count();
  row.clear();
  for (const auto& [index, weight] : weights) {
    sum.add(problem_->rows[index], weight);
    shared_->space.work += count(problem_->rows[index]);
    if (!variables_[columns + index].is_basic()) row.push_back({columns + index, -weight});
  }
  sum.drain_upwards(tolerance::kNegligible, [&](int column, double value) {
    if (!variables_[column].is_basic()) row.push_back({column, value});
  });
  shared_->space.work += 5.0 * count(row);
}

bool SparseBasis::exchange(int position, int entering, double target, double pivot,
                           const SparseVector& column, const SparseVector& row) {
  Variable& in = variables_[entering];
  Variable& out = variables_[basic_[position]];
  const double step = (out.value - target) / pivot;
  for (const auto& [place, rate] : column) variables_[basic_[place]].value -= step * rate;
  in.value += step;
  out.value = target;
  longest_move_ = std::max(longest_move_, std::abs(step));

  const double dual_step = in.reduced_cost / pivot;
  if (dual_step != 0) {
    for (const auto& [variable, rate] : row) variables_[variable].reduced_cost -= dual_step * rate;
  }
  in.reduced_cost = 0;
  out.reduced_cost = -dual_step;

  in.position = std::exchange(out.position, -1);
  basic_[position] = entering;
  return factors_.replace(position, pivot, shared_->space) && !factors_.is_worn();
}

double SparseBasis::objective() const {
  double sum = 0;
  for (int column = 0; column < problem_->column_count(); ++column) {
    sum += problem_->cost[column] * variables_[column].value;
  }
  return sum;
}

}  // namespace biperp::lp
