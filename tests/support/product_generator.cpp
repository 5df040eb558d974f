#include "support/product_generator.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "support/random_spec.hpp"
#include "support/revenue_families.hpp"

namespace biperp::testing {
namespace {

void start_from_a_convex_follower(RandomSpec& random) {
  random.start_from({"linear", "quadratic", "linear_integer_leader", "lpcc", "definite", "mixed_definite"});
}

void convex_objective(RandomSpec& random) {
  if (random.one_in(6)) {
    random.start_from({"duals"});
  } else {
    start_from_a_convex_follower(random);
  }
  for (Spec::Variable& variable : random.spec.variables) {
    if (variable.level == 0 && !variable.is_integer && random.one_in(4)) {
      variable.lower = variable.upper = std::nullopt;
    }
  }
  random.spec.leader_products = random.sum_of_squares();
}

void nonconvex_with_open_ranges(RandomSpec& random) {
  start_from_a_convex_follower(random);
  random.spec.leader_products = random.any_products();
}

void nonconvex_objective(RandomSpec& random) {
  nonconvex_with_open_ranges(random);
  random.bound_all();
}

void quadratic_row(RandomSpec& random) {
  random.start_from(
      {"linear", "quadratic", "lpcc", "definite", "mixed_definite", "mixed_monotone", "mixed_integer"});
  random.bound_all();
  const Spec::Products spending = random.one_in(3) ? random.sum_of_squares() : random.any_products();
  random.add_budget(spending);
  if (random.one_in(4)) random.seek(spending);
}

/// The objective and the row have different products, so the pieces should have one dimension.
void quadratic_row_and_objective(RandomSpec& random) {
  random.start_from({"definite", "mixed_definite", "p_matrix", "linear"});
  random.keep_one_continuous_choice();
  random.bound_all();
  random.add_budget(random.any_products());
  random.spec.leader_products = random.one_in(2) ? random.sum_of_squares() : random.any_products();
}

/// The binary switches a row of this level off or on, or multiplies some of its variables.
void add_switch(RandomSpec& random, int binary, int level) {
  Spec& spec = random.spec;
  std::vector<int> factors;
  for (int j = 0; j < spec.size(); ++j) {
    if (j != binary && (level == 0 || spec.variables[j].dual_of < 0)) factors.push_back(j);
  }
  if (std::ranges::count(spec.rows, level, &Spec::Row::level) == 0 || random.one_in(4)) {
    spec.rows.push_back(
        {level, Spec::Coefficients(spec.size()), 0, random.one_in(2) ? std::optional(0) : std::nullopt});
    for (const int j : factors) spec.rows.back().coefficients[j] = random.pick(-1, 1);
  }
  std::vector<int> rows;
  for (int i = 0; i < static_cast<int>(spec.rows.size()); ++i) {
    if (spec.rows[i].level == level) rows.push_back(i);
  }
  Spec::Row& row = spec.rows[random.one_of(rows)];
  if (random.one_in(2)) {
    for (const Spec::Product& product : random.products(random.pick(1, 2), {binary}, factors)) {
      row.products.push_back(product);
    }
    return;
  }
  const bool switches_off = random.one_in(2);
  for (const int j : factors) {
    const int entry = switches_off ? -row.coefficients[j] : std::exchange(row.coefficients[j], 0);
    if (entry != 0) row.products.push_back({binary, j, entry});
  }
  if (switches_off) row.coefficients[binary] += row.lower.value_or(0);
}

void leader_switches_follower(RandomSpec& random) {
  random.start_from({"linear", "quadratic", "mixed_monotone", "mixed_skew", "mixed_definite",
                     "integer_follower", "mixed_integer"});
  for (int number = random.one_in(4) ? 2 : 1; number > 0; --number) {
    add_switch(random, random.add_binary(0), 1);
  }
}

void switches_with_duals(RandomSpec& random) {
  if (random.one_in(2)) {
    random.start_from({"duals"});
  } else {
    random.start_from_purchases();
    const int dual = random.add_dual(0);
    random.spec.costs[0][dual] = random.nonzero(2);
  }
  const int binary = random.add_binary(0);
  add_switch(random, binary, 1);
  if (random.one_in(2)) random.spec.leader_products = random.products(1, {binary}, random.variables(0));
}

void follower_switches_itself(RandomSpec& random) {
  random.start_from({"linear", "linear_integer_leader", "mixed_integer", "mixed_skew"});
  add_switch(random, random.add_binary(1), 1);
}

void switches_of_the_leader(RandomSpec& random) {
  random.start_from({"linear", "quadratic", "duals", "definite", "mixed_skew", "mixed_integer"});
  const bool is_linear =
      random.spec.squares.empty() &&
      std::ranges::all_of(random.spec.variables, [](const auto& variable) { return variable.dual_of < 0; });
  const int binary = random.add_binary(is_linear && random.one_in(4) ? 1 : 0);
  const int places = random.pick(0, 2);
  if (places != 0) add_switch(random, binary, 0);
  if (places != 1) {
    random.spec.leader_products = random.products(random.pick(1, 3), {binary}, random.variables());
  }
}

/// Puts the leader's prices into the follower's objective, and perhaps their revenue into the leader's.
void add_prices(RandomSpec& random) {
  Spec& spec = random.spec;
  spec.follower_products = random.products(random.pick(1, 3), random.variables(0), random.variables(1));
  if (!random.one_in(3)) random.seek(spec.follower_products);
  for (Spec::Variable& variable : spec.variables) {
    if (variable.level > 0 && !variable.lower && !variable.upper) variable.lower = -1;
    if (variable.level == 0 && variable.upper && !variable.is_integer) *variable.upper += random.pick(0, 3);
  }
  if (random.one_in(2)) random.bound_all();
}

/// A continuous response may move with only one price, or two responses would tie along a curve.
void add_prices_for_a_continuous_response(RandomSpec& random) {
  if (random.one_in(3)) {
    for (const int j : random.variables(0)) {
      for (Spec::Row& row : random.spec.rows) row.coefficients[j] *= row.level == 0 ? 1 : 0;
      for (Spec::Pair& pair : random.spec.pairs) pair.coefficients[j] = 0;
    }
  } else {
    random.keep_one_continuous_choice();
  }
  add_prices(random);
}

void priced_integers(RandomSpec& random) {
  random.start_from({"integer_follower", "integer_follower", "integer"});
  add_prices(random);
}

void priced_mixed_integers(RandomSpec& random) {
  random.start_from({"mixed_integer"});
  add_prices_for_a_continuous_response(random);
}

void priced_pairs(RandomSpec& random) {
  random.start_from({"indefinite", "mixed_indefinite", "integer_with_pairs"});
  add_prices_for_a_continuous_response(random);
}

void add_any_objective(RandomSpec& random) {
  const bool is_convex = random.one_in(2);
  if (!is_convex) random.bound_all();
  random.spec.leader_products = is_convex ? random.sum_of_squares() : random.any_products();
}

/// The follower takes one unit of a new variable, which a pair forbids on an open half-space. The leader
/// dislikes that unit, and so would often come as near to the half-space's edge as it can.
void add_jump(RandomSpec& random) {
  Spec& spec = random.spec;
  const int jump = spec.add({1, 0, std::nullopt});
  spec.rows.push_back({1, Spec::Coefficients(spec.size()), std::nullopt, 1});
  spec.rows.back().coefficients[jump] = 1;
  spec.costs[1][jump] = -1;
  spec.costs[0][jump] = random.pick(1, 9);
  const int choice = random.one_of(random.variables(0));
  const int edge = spec.variables[choice].lower.value_or(-1) + random.pick(0, 1);
  spec.pairs.push_back({1, jump, Spec::Coefficients(spec.size()), -edge});
  spec.pairs.back().coefficients[choice] = 1;
}

void over_monotone_pairs(RandomSpec& random) {
  random.start_from({"skew", "mixed_skew", "mixed_skew", "mixed_monotone", "quadratic_monotone"});
  if (!random.one_in(3)) add_jump(random);
  add_any_objective(random);
}

void over_any_follower(RandomSpec& random) {
  random.start_from({"indefinite", "mixed_indefinite", "integer_follower", "mixed_integer"});
  if (random.one_in(2)) add_jump(random);
  add_any_objective(random);
}

ProductFamily made_by(const char* name, void (*steps)(RandomSpec&)) {
  return {name, [steps](int seed) {
            RandomSpec random(seed);
            steps(random);
            return random.spec;
          }};
}

}  // namespace

const std::vector<ProductFamily>& product_families() {
  static const std::vector<ProductFamily> all{
      made_by("convex", convex_objective),
      made_by("nonconvex", nonconvex_objective),
      made_by("open_ranges", nonconvex_with_open_ranges),
      made_by("revenue_of_tolls", toll_revenue),
      made_by("revenue_at_duals", nodal_revenue),
      made_by("revenue_over_pairs", tax_revenue),
      made_by("revenue_by_equation", defined_revenue),
      made_by("revenue_in_a_row", revenue_in_a_row),
      made_by("budget", quadratic_row),
      made_by("budget_and_objective", quadratic_row_and_objective),
      made_by("switch_in_follower", leader_switches_follower),
      made_by("switch_with_duals", switches_with_duals),
      made_by("switch_of_follower", follower_switches_itself),
      made_by("switch_in_leader", switches_of_the_leader),
      made_by("priced_integers", priced_integers),
      made_by("priced_mixed_integers", priced_mixed_integers),
      made_by("priced_pairs", priced_pairs),
      made_by("over_monotone_pairs", over_monotone_pairs),
      made_by("over_any_follower", over_any_follower),
  };
  return all;
}

const ProductFamily& product_family_named(const std::string& name) {
  const std::vector<ProductFamily>& all = product_families();
  return all.at(std::ranges::find(all, name, &ProductFamily::name) - all.begin());
}

bool has_bounded_factors(Spec spec) {
  for (const Spec::Products* products : spec.product_lists()) {
    for (const Spec::Product& product : *products) {
      const Spec::Variable& first = spec.variables[product.first];
      const Spec::Variable& second = spec.variables[product.second];
      const auto is_binary = [](const Spec::Variable& factor) {
        return factor.is_integer && factor.lower == 0 && factor.upper == 1;
      };
      if (is_binary(first) || is_binary(second)) continue;
      if (!first.lower || !first.upper || !second.lower || !second.upper) return false;
    }
  }
  return true;
}

}  // namespace biperp::testing
