#include "support/revenue_families.hpp"

#include <optional>
#include <vector>

namespace biperp::testing {
namespace {

/// The leader sets one or two tolls on the follower's goods. Returns its revenue.
Spec::Products add_tolls(RandomSpec& random) {
  Spec& spec = random.spec;
  std::vector<int> tolls;
  for (int number = random.pick(1, 2); number > 0; --number) {
    Spec::Variable toll{0, random.one_in(3) ? -2 : 0, random.pick(1, 6)};
    if (random.one_in(4)) toll.upper.reset();
    tolls.push_back(spec.add(toll));
    if (random.one_in(4)) spec.costs[0][tolls.back()] = random.pick(-1, 2);
  }
  for (const int good : random.variables(1)) {
    if (!spec.follower_products.empty() && random.one_in(3)) continue;
    spec.follower_products.push_back({random.one_of(tolls), good, random.one_in(4) ? random.nonzero(2) : 1});
  }
  // With the leader in a row, strong duality leaves a product with that row's multiplier.
  if (random.one_in(6)) spec.rows.front().coefficients[tolls.front()] = random.nonzero(1);
  Spec::Products revenue = spec.follower_products;
  if (revenue.size() > 1 && random.one_in(4)) revenue.pop_back();
  return revenue;
}

/// The leader owns the first goods, and bids for them or limits them. Returns their worth at the rows' duals.
Spec::Products add_producer(RandomSpec& random) {
  Spec& spec = random.spec;
  std::vector<int> own = random.variables(1);
  own.resize(random.one_in(3) ? random.pick(1, static_cast<int>(own.size())) : 1);
  const int rows = random.one_in(5) ? 1 : static_cast<int>(spec.rows.size());
  const int choice = spec.add({0, 0, random.pick(2, 5)});
  if (random.one_in(2)) {
    spec.follower_products.push_back({choice, own.front(), 1});
  } else {
    spec.rows.push_back({1, Spec::Coefficients(spec.size()), std::nullopt, 0});
    spec.rows.back().coefficients[own.front()] = 1;
    spec.rows.back().coefficients[choice] = -1;
    spec.costs[0][choice] = random.pick(0, 1);
  }
  Spec::Products revenue;
  for (int row = 0; row < rows; ++row) {
    const int dual = random.add_dual(row);
    for (const int good : own) revenue.push_back({dual, good, spec.rows[row].coefficients[good]});
    // A price cap keeps the revenue finite where the dual is not unique.
    if (random.one_in(2)) continue;
    spec.rows.push_back({0, Spec::Coefficients(spec.size()), -6, 6});
    spec.rows.back().coefficients[dual] = 1;
  }
  return revenue;
}

Spec::Products any_revenue(RandomSpec& random) {
  random.start_from_purchases();
  return random.one_in(3) ? add_producer(random) : add_tolls(random);
}

}  // namespace

void toll_revenue(RandomSpec& random) {
  random.start_from_purchases();
  random.seek(add_tolls(random));
}

void nodal_revenue(RandomSpec& random) {
  random.start_from_purchases();
  random.seek(add_producer(random));
}

void tax_revenue(RandomSpec& random) {
  random.start_from({"definite", "mixed_definite", "monotone", "mixed_monotone", "mixed_skew"});
  Spec::Products revenue;
  for (const Spec::Pair& pair : random.spec.pairs) {
    for (const int tax : random.variables(0)) revenue.push_back({tax, pair.variable, pair.coefficients[tax]});
  }
  random.seek(revenue);
}

void defined_revenue(RandomSpec& random) {
  Spec& spec = random.spec;
  Spec::Products revenue = any_revenue(random);
  const int kind = random.pick(0, 2);
  const int level = kind == 2 ? random.pick(0, 1) : 0;
  const int defined = spec.add({level});
  Spec::Row equation{level, Spec::Coefficients(spec.size()), 0, 0};
  equation.coefficients[defined] = -1;
  if (kind == 0) {
    equation.products = revenue;
    spec.costs[0][defined] = random.one_in(5) ? 1 : -1;
  } else {
    // The variable is a factor plus a constant, and the objective makes up for the constant.
    const Spec::Product product = revenue.front();
    const int shift = random.pick(-1, 1);
    equation.coefficients[kind == 1 ? product.first : product.second] = 1;
    equation.lower = equation.upper = -shift;
    (kind == 1 ? revenue.front().first : revenue.front().second) = defined;
    random.seek(revenue);
    spec.costs[0][kind == 1 ? product.second : product.first] -= shift * spec.leader_products.front().value;
  }
  spec.rows.push_back(equation);
}

void revenue_in_a_row(RandomSpec& random) {
  const Spec::Products revenue = any_revenue(random);
  for (int& cost : random.spec.costs[0]) cost = random.one_in(2) ? cost : random.pick(-1, 2);
  if (random.one_in(3)) random.seek(revenue);
  random.add_budget(revenue);
}

}  // namespace biperp::testing
