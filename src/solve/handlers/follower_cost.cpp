#include "solve/handlers/follower_cost.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "reformulate/products/lifting.hpp"
#include "reformulate/scaling/scaling.hpp"

namespace biperp {

FollowerCost::FollowerCost(const Program& program, const Subproblem& subproblem)
    : program_(program), subproblem_(subproblem), quantities_(priced_quantities(subproblem)) {
  const Objective& objective = subproblem.program.objectives[kFollower];
  SparseVector numbers = objective.linear.terms;
  for (const auto& [price, quantity] : quantities_) append(numbers, quantity);
  const double factor = objective.sign() / central_unit(numbers);
  linear_ = scaled(objective.linear.terms, factor);
  for (auto& [price, quantity] : quantities_) quantity = scaled(std::move(quantity), factor);
  if (has_prices()) products_.emplace(program);
}

std::vector<double> FollowerCost::at(const std::vector<double>& values) const {
  return with_prices(linear_, values);
}

std::vector<double> FollowerCost::drift_along(const std::vector<double>& direction) const {
  return with_prices({}, direction);
}

std::vector<double> FollowerCost::with_prices(SparseVector costs, const std::vector<double>& values) const {
  for (const auto& [price, quantity] : quantities_) append(costs, quantity, values[price]);
  compress(costs, tolerance::kBackward);
  return to_dense(costs, count(subproblem_.origin));
}

double FollowerCost::size_at(const std::vector<double>& values) const {
  double size = size_of_terms(linear_, values);
  for (const auto& [price, quantity] : quantities_) {
    size += std::abs(values[price]) * size_of_terms(quantity, values);
  }
  return size;
}

SparseVector FollowerCost::in_program(SparseVector terms) const {
  for (Entry& term : terms) term.index = subproblem_.origin[term.index];
  compress(terms);
  return terms;
}

Affine FollowerCost::slope_along(const std::vector<double>& direction) const {
  const auto rate_of = [&direction](const SparseVector& terms) {
    const double rate = dot(terms, direction);
    return std::abs(rate) > tolerance::kBackward * largest_term(terms, direction) ? rate : 0;
  };
  SparseVector terms;
  for (const auto& [price, quantity] : quantities_) terms.push_back({price, rate_of(quantity)});
  return {in_program(std::move(terms)), rate_of(linear_)};
}

std::optional<Affine> FollowerCost::excess_of(const std::vector<Affine>& policy) const {
  Affine excess = combine(policy, linear_, tolerance::kLastDigits);
  append(excess.terms, linear_, -1);
  excess.terms = in_program(std::move(excess.terms));
  for (const auto& [price, quantity] : quantities_) {
    const auto add_product = [&, column = subproblem_.origin[price]](const SparseVector& partner) {
      const std::optional<Entry> product =
          products_ ? products_->find(program_, {{column, 1}}, in_program(partner)) : std::nullopt;
      if (product) excess.terms.push_back(*product);
      return product.has_value();
    };
    const Affine chosen = combine(policy, quantity, tolerance::kLastDigits);
    excess.terms.push_back({subproblem_.origin[price], chosen.constant});
    if (!add_product(scaled(quantity, -1))) return std::nullopt;
    for (const Entry& term : chosen.terms) {
      if (!add_product({term})) return std::nullopt;
    }
  }
  compress(excess.terms, tolerance::kLastDigits);
  return excess;
}

}  // namespace biperp
