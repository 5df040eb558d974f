#include "verify/exact/optimality.hpp"

#include <algorithm>
#include <utility>

namespace biperp::exact {
namespace {

/// Of the multiplier of a condition that is tight at those sides.
RationalInterval multiplier_range(Tight tight, const RationalInterval& range) {
  if (range.is_point()) return {};
  return {tight.upper ? std::nullopt : std::optional<Rational>(0),
          tight.lower ? std::nullopt : std::optional<Rational>(0)};
}

/// What is left of the gradient is the multiplier of the column's bound. This is the range of its terms.
RationalInterval stationary_range(Tight tight, const Polynomial& residual) {
  RationalInterval range = multiplier_range(tight, {});
  for (std::optional<Rational>* side : {&range.lower, &range.upper}) {
    if (*side) *side = -residual.constant;
  }
  return range;
}

}  // namespace

Optimality::Optimality(const Program& program, const Numbers& numbers)
    : program_(program), numbers_(numbers), level_(program.levels() - 1), gradient_(program.columns.size()) {
  const Polynomial& objective = numbers.objectives[level_];
  const Rational sign = program.objectives[level_].sign();
  for (const auto& [column, value] : objective.terms) gradient_[column].constant = sign * value;
  for (const auto& [factors, value] : objective.products) {
    add_to(gradient_[factors.first].terms, factors.second, sign * value);
    add_to(gradient_[factors.second].terms, factors.first, sign * value);
  }
  bool has_slope = program.has_duals();
  for (int column = 0; column < count(gradient_); ++column) {
    has_slope |= is_own(column) && (gradient_[column].constant != 0 || !gradient_[column].terms.empty());
  }
  is_trivial_ = level_ == kLeader || !has_slope;
  if (!is_trivial_) obstacle_ = find_obstacle();
}

bool Optimality::is_own(int column) const {
  return program_.columns[column].level == level_ && !numbers_.bounds[column].is_point();
}

Terms Optimality::own(Terms terms) const {
  std::erase_if(terms, [this](const auto& term) { return !is_own(term.first); });
  return terms;
}

std::string Optimality::find_obstacle() {
  RationalMatrix hessian(gradient_.size());
  for (int column = 0; column < count(gradient_); ++column) {
    if (!is_own(column)) continue;
    if (program_.columns[column].is_integer()) return "it has integers";
    hessian[column] = own(gradient_[column].terms);
  }
  if (!invariant_rows(hessian)) return "its objective is not exactly convex";

  RationalMatrix matrix(gradient_.size());
  for (int index = 0; index < count(program_.pairs); ++index) {
    const Pair& pair = program_.pairs[index];
    if (pair.level == level_ && is_own(pair.column)) {
      add_to(matrix[pair.column], own(numbers_.functions[index].terms), 1);
    }
  }
  std::optional<std::vector<Terms>> rows = invariant_rows(matrix);
  if (!rows) rows = invariant_rows(with_balanced_rows(matrix));
  if (!rows) return "its pairs are not exactly monotone";
  invariant_rows_ = std::move(*rows);
  return "";
}

void Optimality::add_to_system(const ActiveSet& pattern, System& system) const {
  std::vector<Polynomial> residuals = gradient_;
  const auto add_condition = [&](const Terms& terms, RationalInterval range) {
    const int multiplier = system.add_variable(std::move(range), 0);
    for (const auto& [column, value] : terms) residuals[column].terms.emplace(multiplier, -value);
    return multiplier;
  };
  for (const Terms& row : invariant_rows_) add_condition(row, {});
  for (int index = 0; index < count(program_.pairs); ++index) {
    const int column = program_.pairs[index].column;
    if (program_.pairs[index].level != level_ || numbers_.bounds[column].is_point()) continue;
    const Tight tight = pattern.columns[column];
    if (pattern.signs[index] != 0) {
      add_condition({{column, 1}}, {});
    } else {
      add_condition(numbers_.functions[index].terms,
                    tight.lower || tight.upper ? multiplier_range(tight, {}) : RationalInterval());
    }
  }
  std::vector<int> multipliers(program_.rows.size());
  for (int row = 0; row < count(program_.rows); ++row) {
    if (program_.rows[row].level != level_) continue;
    multipliers[row] =
        add_condition(numbers_.rows[row], multiplier_range(pattern.rows[row], numbers_.row_ranges[row]));
  }
  for (int column = 0; column < count(residuals); ++column) {
    if (const int row = program_.columns[column].dual_of; row >= 0) {
      system.add_row({{column, 1}, {multipliers[row], -program_.objectives[level_].sign()}}, {0, 0});
    }
    if (!is_own(column)) continue;
    system.add_row(residuals[column].terms, stationary_range(pattern.columns[column], residuals[column]));
  }
}

}  // namespace biperp::exact
