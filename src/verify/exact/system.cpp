#include "verify/exact/system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/linear.hpp"

namespace biperp::exact {

int System::add_variable(RationalInterval range, Rational value) {
  if (range.is_above(value)) value = range.lower.value_or(0);
  if (range.is_below(value)) value = range.upper.value_or(0);
  variables_.push_back({std::move(range), std::move(value), false, {}, {}});
  return count(variables_) - 1;
}

void System::add_row(const Terms& terms, RationalInterval range) {
  Variable row{std::move(range), 0, true, {}, {}};
  for (const auto& [index, factor] : terms) {
    row.value += factor * value(index);
    if (variables_[index].range.is_point()) continue;
    row.definition.emplace(index, factor);
    variables_[index].users.insert(count(variables_));
  }
  variables_.push_back(std::move(row));
}

/// One that can move the basic variable that way, or any way if the direction is 0; or -1. Unless by index,
/// the one that has most room to do it, which keeps the others within their narrow ranges.
int System::entering(int basic, int direction, bool by_index) const {
  int best = -1;
  std::pair<double, int> best_score;
  for (const auto& [index, factor] : variables_[basic].definition) {
    const auto& [lower, upper] = variables_[index].range;
    const int way = direction * factor.sign();
    if ((way > 0 && upper == value(index)) || (way < 0 && lower == value(index))) continue;
    if (by_index) return index;
    const double room = lower && upper ? std::abs(to_double(factor * (*upper - *lower))) : kInfinity;
    const std::pair score(std::round(std::log10(room) / 2), -count(variables_[index].users));
    if (best < 0 || score > best_score) std::tie(best, best_score) = std::pair(index, score);
  }
  return best;
}

void System::substitute(int user, int variable) {
  Terms& terms = variables_[user].definition;
  const Rational factor = std::move(terms.extract(variable).mapped());
  for (const auto& [index, rate] : variables_[variable].definition) {
    add_to(terms, index, factor * rate);
    if (terms.contains(index)) {
      variables_[index].users.insert(user);
    } else {
      variables_[index].users.erase(user);
    }
  }
}

void System::pivot(int leaving, int entering, const Rational& target) {
  Variable& out = variables_[leaving];
  Variable& in = variables_[entering];
  const Rational rate = out.definition.at(entering);
  const Rational step = (target - out.value) / rate;
  in.value += step;
  for (const int user : in.users) variables_[user].value += step * variables_[user].definition.at(entering);

  for (const auto& [index, factor] : std::exchange(out.definition, {})) {
    variables_[index].users.erase(leaving);
    if (index != entering) in.definition.emplace(index, -factor / rate);
  }
  if (!out.range.is_point()) in.definition.emplace(leaving, 1 / rate);
  for (const auto& term : in.definition) variables_[term.first].users.insert(entering);
  std::swap(in.is_basic, out.is_basic);
  for (const int user : std::exchange(in.users, {})) substitute(user, entering);
}

bool System::solve() {
  std::vector<int> equations;
  for (int index = 0; index < count(variables_); ++index) {
    const RationalInterval& range = variables_[index].range;
    if (range.lower && range.is_below(*range.lower)) return false;
    if (variables_[index].is_basic && range.is_point()) equations.push_back(index);
  }
  std::ranges::stable_sort(equations, {}, [this](int index) { return variables_[index].definition.size(); });
  for (const int index : equations) {
    const int other = entering(index, 0, false);
    if (other >= 0) pivot(index, other, variables_[index].range.lower.value_or(0));
  }

  // Bland's rule ends for sure, but is slow.
  for (int pivots = 0;; ++pivots) {
    const auto broken = std::ranges::find_if(variables_, [](const Variable& it) {
      return it.is_basic && (it.range.is_above(it.value) || it.range.is_below(it.value));
    });
    if (broken == variables_.end()) return true;
    const bool is_low = broken->range.is_above(broken->value);
    const int index = static_cast<int>(broken - variables_.begin());
    const int other = entering(index, is_low ? 1 : -1, pivots > count(variables_));
    if (other < 0) return false;
    pivot(index, other, (is_low ? broken->range.lower : broken->range.upper).value_or(0));
  }
}

}  // namespace biperp::exact
