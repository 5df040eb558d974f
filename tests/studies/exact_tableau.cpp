#include "studies/exact_tableau.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "math/util/linear.hpp"

namespace biperp::studies {

int ExactTableau::add_column(const RationalInterval& range) {
  variables_.emplace_back();
  set_range(count(variables_) - 1, range);
  return count(variables_) - 1;
}

int ExactTableau::add_row(const Terms& terms, const RationalInterval& range) {
  Terms rates = in_nonbasics(terms);
  variables_.push_back({range, value(terms), true, {}, {}});
  set_rates(count(variables_) - 1, std::move(rates));
  return count(variables_) - 1;
}

Rational ExactTableau::value(const Terms& terms) const {
  Rational sum = 0;
  for (const auto& [variable, factor] : terms) {
    if (value(variable) != 0) sum += factor * value(variable);
  }
  return sum;
}

Rational ExactTableau::value(const SeparableCost& cost) const {
  Rational sum = value(cost.linear);
  for (const auto& [variable, factor] : cost.curvature) sum += factor * value(variable) * value(variable) / 2;
  return sum;
}

void ExactTableau::set_range(int variable, const RationalInterval& range) {
  variables_[variable].range = range;
  if (variables_[variable].is_basic) return;
  if (range.is_above(value(variable))) move(variable, range.lower.value_or(0) - value(variable));
  if (range.is_below(value(variable))) move(variable, range.upper.value_or(0) - value(variable));
}

bool ExactTableau::can_move(int variable, int way) const {
  return (way > 0 ? range(variable).upper : range(variable).lower) != value(variable);
}

Terms ExactTableau::in_nonbasics(const Terms& terms) const {
  Terms sum;
  for (const auto& [variable, factor] : terms) {
    if (variables_[variable].is_basic) {
      exact::add_to(sum, variables_[variable].rates, factor);
    } else {
      exact::add_to(sum, variable, factor);
    }
  }
  return sum;
}

void ExactTableau::move(int nonbasic, const Rational& step) {
  if (step == 0) return;
  variables_[nonbasic].value += step;
  for (const int user : variables_[nonbasic].users) {
    variables_[user].value += step * variables_[user].rates.at(nonbasic);
  }
}

void ExactTableau::set_rates(int basic, Terms rates) {
  for (const auto& term : variables_[basic].rates) variables_[term.first].users.erase(basic);
  for (const auto& term : rates) variables_[term.first].users.insert(basic);
  variables_[basic].rates = std::move(rates);
}

void ExactTableau::pivot(int leaving, int entering) {
  const Rational inverse = 1 / variables_[leaving].rates.at(entering);
  Terms solved{{leaving, inverse}};
  for (const auto& [variable, rate] : variables_[leaving].rates) {
    if (variable != entering) solved.emplace(variable, -rate * inverse);
  }
  set_rates(leaving, {});
  for (const int user : std::exchange(variables_[entering].users, {})) {
    Terms& rates = variables_[user].rates;
    exact::add_to(rates, solved, Rational(rates.extract(entering).mapped()));
    for (const auto& term : solved) {
      std::set<int>& users = variables_[term.first].users;
      if (rates.contains(term.first)) {
        users.insert(user);
      } else {
        users.erase(user);
      }
    }
  }
  set_rates(entering, std::move(solved));
  std::swap(variables_[leaving].is_basic, variables_[entering].is_basic);
}

// The least-index rule, which cannot cycle.
bool ExactTableau::make_feasible() {
  while (true) {
    const auto broken = std::ranges::find_if(variables_, [](const Variable& it) {
      return it.range.is_above(it.value) || it.range.is_below(it.value);
    });
    if (broken == variables_.end()) return true;
    const int way = broken->range.is_above(broken->value) ? 1 : -1;
    const auto helper = std::ranges::find_if(
        broken->rates, [&](const auto& term) { return can_move(term.first, way * term.second.sign()); });
    if (helper == broken->rates.end()) return false;
    const int entering = helper->first;
    const Rational target = (way > 0 ? broken->range.lower : broken->range.upper).value_or(0);
    move(entering, (target - broken->value) / helper->second);
    pivot(static_cast<int>(broken - variables_.begin()), entering);
  }
}

Terms ExactTableau::gradient(const SeparableCost& cost) const {
  Terms slopes = cost.linear;
  for (const auto& [variable, factor] : cost.curvature) {
    exact::add_to(slopes, variable, factor * value(variable));
  }
  return slopes;
}

// The first that helps, as Bland's rule has it. Beale's method needs the variables that it adds to go first.
int ExactTableau::improving_variable(const Terms& slopes, int first_added) const {
  if (const auto added = slopes.lower_bound(first_added); added != slopes.end()) return added->first;
  const auto found = std::ranges::find_if(
      slopes, [this](const auto& term) { return can_move(term.first, -term.second.sign()); });
  return found == slopes.end() ? -1 : found->first;
}

// Where the cost turns upwards before a range ends, its derivative becomes a variable (Beale's method).
bool ExactTableau::descend(int entering, const Rational& slope, const Terms& curvature) {
  const int way = -slope.sign();
  std::optional<Rational> step;
  int leaving = -1;
  Terms derivative;
  Rational second_derivative = 0;
  const auto limit_by = [&](int variable, const Rational& rate) {
    if (const auto found = curvature.find(variable); found != curvature.end()) {
      derivative.emplace(variable, found->second * rate);
      second_derivative += found->second * rate * rate;
    }
    const std::optional<Rational>& bound = rate > 0 ? range(variable).upper : range(variable).lower;
    if (!bound) return;
    const Rational room = (*bound - value(variable)) / rate;
    if (!step || room < *step) std::tie(step, leaving) = std::pair(room, variable);
  };
  limit_by(entering, way);
  for (const int user : variables_[entering].users) limit_by(user, way * variables_[user].rates.at(entering));
  if (second_derivative > 0 && (!step || abs(slope) / second_derivative < *step)) {
    step = abs(slope) / second_derivative;
    leaving = add_row(derivative, {});
  }
  if (!step) return false;
  move(entering, way * *step);
  if (leaving != entering) pivot(leaving, entering);
  return true;
}

bool ExactTableau::minimize(const SeparableCost& cost) {
  const int first_added = count(variables_);
  Terms slopes = in_nonbasics(gradient(cost));
  while (true) {
    const int entering = improving_variable(slopes, first_added);
    if (entering < 0) return true;
    if (!descend(entering, slopes.at(entering), cost.curvature)) return false;
    if (!variables_[entering].is_basic && cost.curvature.empty()) continue;
    if (entering >= first_added) set_rates(entering, {});
    slopes = in_nonbasics(cost.curvature.empty() ? slopes : gradient(cost));
  }
}

// All optima agree where there is curvature, so they share the gradient, and it is an LP that they solve.
bool ExactTableau::keep_to_optima(const SeparableCost& cost) {
  if (!minimize(cost)) return false;
  const auto fix = [this](int variable) { variables_[variable].range = {value(variable), value(variable)}; };
  for (const auto& term : in_nonbasics(gradient(cost))) fix(term.first);
  for (const auto& term : cost.curvature) fix(term.first);
  return true;
}

}  // namespace biperp::studies
