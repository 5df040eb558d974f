#include "math/lp/precise_basis.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "math/util/work.hpp"

namespace biperp::lp {
namespace {

constexpr int kUpdatesPerFactorization = 20;

/// The work of one operation in double-double precision.
constexpr double kOperationWork = 8;

}  // namespace

PreciseBasis::PreciseBasis(const LinearProgram& problem, std::vector<bool> is_basic, PreciseVector values,
                           bool is_recovery)
    : problem_(problem),
      columns_(problem.variable_count()),
      values_(std::move(values)),
      is_basic_(std::move(is_basic)),
      widening_(problem.variable_count()),
      is_recovery_(is_recovery) {
  for (int row = 0; row < problem.row_count(); ++row) {
    for (const auto& [column, value] : problem.rows[row]) columns_[column].push_back({row, value});
    columns_[problem.column_count() + row].push_back({row, -1});
    nonzeros_ += 1 + count(problem.rows[row]);
  }
  factorize();
}

bool PreciseBasis::has_bound(int variable, int way) const {
  return std::isfinite((way > 0 ? problem_.upper : problem_.lower)[variable]);
}

DoubleDouble PreciseBasis::bound_of(int variable, int way) const {
  return DoubleDouble((way > 0 ? problem_.upper : problem_.lower)[variable]) +
         way * widening_[variable][way > 0 ? 1 : 0];
}

DoubleDouble PreciseBasis::room(int variable, int way) const {
  PreciseSum sum(way > 0 ? bound_of(variable, way) : -bound_of(variable, way));
  sum.add(way > 0 ? -values_[variable] : values_[variable]);
  return sum.value();
}

int PreciseBasis::needed_way(int variable) const {
  for (const int way : {1, -1}) {
    if (has_bound(variable, -way) && room(variable, -way).sign() < 0) return way;
  }
  return 0;
}

DoubleDouble PreciseBasis::reduced_cost(int variable, const DoubleDouble& cost,
                                        const PreciseVector& multipliers) const {
  PreciseSum sum(cost);
  for (const auto& [row, value] : columns_[variable]) {
    if (!multipliers[row].is_zero()) sum.add(multipliers[row] * -value);
  }
  return sum.value();
}

std::optional<Block> PreciseBasis::first_block(std::optional<Block> first, const PreciseVector& rates,
                                               int way, const Move& target, bool is_bland) const {
  const auto comes_first = [&](const Block& block, const Block& other) {
    PreciseSum difference(block.step);
    difference.add(-other.step);
    if (!difference.value().is_zero()) return difference.value().sign() < 0;
    if (other.position < 0) return false;
    return is_bland ? basic_[block.position] < basic_[other.position] : block.rate > other.rate;
  };
  for (int position = 0; position < count(basic_); ++position) {
    const int variable = basic_[position];
    const int own_way = -way * rates[position].sign();
    const int side = variable == target.variable ? -target.way : own_way;
    if (own_way == 0 || !has_bound(variable, side) || needed_way(variable) == -own_way) continue;
    const DoubleDouble distance = side == own_way ? room(variable, side) : -room(variable, side);
    const DoubleDouble rate = rates[position].sign() > 0 ? rates[position] : -rates[position];
    const Block block{position, bound_of(variable, side), distance.sign() > 0 ? distance / rate : 0,
                      rate.magnitude()};
    if (!first || comes_first(block, *first)) first = block;
  }
  return first;
}

std::vector<double> PreciseBasis::rounded_values() const {
  std::vector<double> rounded(values_.size());
  for (int variable = 0; variable < count(values_); ++variable) {
    rounded[variable] = std::clamp(static_cast<double>(values_[variable]), problem_.lower[variable],
                                   problem_.upper[variable]);
  }
  return rounded;
}

void PreciseBasis::factorize() {
  std::vector<int> wanted;
  std::vector<const SparseVector*> columns;
  for (int variable = 0; variable < count(is_basic_); ++variable) {
    if (!is_basic_[variable]) continue;
    wanted.push_back(variable);
    columns.push_back(&columns_[variable]);
  }
  lu_.emplace(problem_.row_count(), columns);
  WorkMeter::add(kOperationWork * (nonzeros_ + lu_->operations()), is_recovery_);
  is_basic_.assign(is_basic_.size(), false);
  basic_.clear();
  for (const int index : lu_->column_at()) {
    basic_.push_back(index >= 0 ? wanted[index] : problem_.column_count() + count(basic_));
    is_basic_[basic_.back()] = true;
  }
  for (int variable = 0; variable < count(is_basic_); ++variable) {
    const int way = is_basic_[variable] ? 0 : needed_way(variable);
    if (way != 0) values_[variable] = bound_of(variable, -way);
  }
}

void PreciseBasis::exchange(int entering, const PreciseVector& solved, const Block& block) {
  const int leaving = std::exchange(basic_[block.position], entering);
  values_[leaving] = block.bound;
  is_basic_[leaving] = false;
  is_basic_[entering] = true;
  lu_->replace(block.position, solved);
  if (lu_->replacements() >= kUpdatesPerFactorization) factorize();
}

void PreciseBasis::compute_basic_values() {
  std::vector<PreciseSum> right(basic_.size());
  for (int variable = 0; variable < count(values_); ++variable) {
    if (is_basic_[variable] || values_[variable].is_zero()) continue;
    for (const auto& [row, value] : columns_[variable]) right[row].add(values_[variable] * -value);
  }
  const PreciseVector solved = lu_->solve(std::move(right));
  for (int position = 0; position < count(basic_); ++position) values_[basic_[position]] = solved[position];
}

// The point then meets every row to its last digits, however ill-conditioned the basis is.
bool PreciseBasis::widen_a_row(const Move& target, const PreciseVector& multipliers) {
  std::vector<double> terms(problem_.row_count());
  for (int variable = 0; variable < count(values_); ++variable) {
    for (const auto& [row, value] : columns_[variable]) {
      terms[row] += std::abs(value) * values_[variable].magnitude();
    }
  }
  double total_help = 0;
  double most_help = 0;
  int best = -1;
  const auto side_of = [&multipliers](int row) { return multipliers[row].sign() < 0 ? 1 : 0; };
  for (int row = 0; row < count(terms); ++row) {
    const double left =
        2 * tolerance::kRounding * terms[row] - widening_[problem_.column_count() + row][side_of(row)];
    const double help = multipliers[row].magnitude() * std::max(left, 0.0);
    total_help += help;
    if (help > most_help) std::tie(best, most_help) = std::pair(row, help);
  }
  const double violation = room(target.variable, -target.way).magnitude();
  if (violation > total_help) return false;
  const int variable = problem_.column_count() + best;
  widening_[variable][side_of(best)] += std::min(violation, most_help) / multipliers[best].magnitude();
  if (!is_basic_[variable]) values_[variable] = bound_of(variable, 2 * side_of(best) - 1);
  return true;
}

void PreciseBasis::count_work() const {
  WorkMeter::add(kOperationWork * (2 * nonzeros_ + 3 * lu_->entries()), is_recovery_);
}

}  // namespace biperp::lp
