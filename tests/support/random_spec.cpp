#include "support/random_spec.hpp"

#include <algorithm>
#include <utility>

#include "support/generator.hpp"

namespace biperp::testing {

int RandomSpec::nonzero(int largest) {
  const int size = pick(1, largest);
  return one_in(2) ? size : -size;
}

void RandomSpec::start_from(std::initializer_list<const char*> names) {
  const Family& family = family_named(names.begin()[random_() % names.size()]);
  spec = generate(family, seed_);
  for (int row = 0; row < static_cast<int>(spec.rows.size()); ++row) {
    const int price = std::exchange(spec.rows[row].price, 0);
    const bool is_first =
        std::ranges::all_of(spec.variables, [](const auto& other) { return other.dual_of < 0; });
    if (!family.has_prices || spec.rows[row].level == 0 || (price == 0 && !is_first)) continue;
    const int dual = add_dual(row);
    spec.costs[0][dual] = price;
  }
}

void RandomSpec::start_from_purchases() {
  spec.costs.resize(2);
  const bool is_quadratic = one_in(3);
  for (int goods = pick(2, 3); goods > 0; --goods) {
    const int lower = one_in(2) ? 0 : pick(-2, 2);
    Spec::Variable good{1, lower, lower + pick(1, 4)};
    if (one_in(3)) good.upper.reset();
    if (one_in(8)) good.lower.reset();
    const int j = spec.add(good);
    spec.costs[1][j] = good.upper || is_quadratic ? pick(-4, 4) : pick(0, 4);
    spec.costs[0][j] = one_in(2) ? 0 : pick(-2, 2);
  }
  const std::vector<int> goods = variables(1);
  for (const int j : goods) {
    if (!is_quadratic || one_in(4)) continue;
    spec.squares.push_back({Spec::Coefficients(spec.size()), 0});
    spec.squares.back().coefficients[j] = pick(1, 2);
    if (one_in(4)) spec.squares.back().coefficients[one_of(goods)] = 1;
  }
  for (int rows = pick(1, 2); rows > 0; --rows) add_demand(goods);
}

/// The row is met, or nearly so, at a point within the bounds.
void RandomSpec::add_demand(const std::vector<int>& goods) {
  Spec::Row row{1, Spec::Coefficients(spec.size())};
  int middle = 0;
  for (const int j : goods) {
    row.coefficients[j] = spec.rows.empty() && !one_in(4) ? 1 : pick(-2, 2);
    middle += row.coefficients[j] *
              (spec.variables[j].lower.value_or(spec.variables[j].upper.value_or(1) - 1) + pick(0, 1));
  }
  const int shape = pick(0, 4);
  if (shape != 0) row.lower = middle;
  if (shape <= 2) row.upper = middle + (shape == 1 ? 0 : pick(1, 2));
  spec.rows.push_back(row);
}

std::vector<int> RandomSpec::variables(std::optional<int> level) const {
  std::vector<int> found;
  for (int j = 0; j < spec.size(); ++j) {
    if (!level || spec.variables[j].level == *level) found.push_back(j);
  }
  return found;
}

int RandomSpec::add_binary(int level) {
  const int binary = spec.add({level, 0, 1, true});
  spec.costs[0][binary] = pick(-2, 2);
  if (level > 0) spec.costs[level][binary] = pick(-2, 2);
  return binary;
}

int RandomSpec::add_dual(int row) { return spec.add({.dual_of = row}); }

void RandomSpec::bound_all() {
  for (Spec::Variable& variable : spec.variables) {
    if (variable.dual_of >= 0) continue;
    if (!variable.lower) variable.lower = variable.upper.value_or(1) - pick(1, 4);
    if (!variable.upper) variable.upper = *variable.lower + pick(1, 4);
  }
}

void RandomSpec::keep_one_continuous_choice() {
  bool has_one = false;
  for (Spec::Variable& variable : spec.variables) {
    if (variable.level > 0 || variable.is_integer || variable.dual_of >= 0) continue;
    if (std::exchange(has_one, true)) variable = {0, 0, pick(1, 2), true};
  }
}

Spec::Products RandomSpec::products(int number, const std::vector<int>& firsts,
                                    const std::vector<int>& seconds) {
  Spec::Products result;
  for (; number > 0; --number) result.push_back({one_of(firsts), one_of(seconds), nonzero(2)});
  return result;
}

Spec::Products RandomSpec::sum_of_squares() {
  Spec::Products result;
  for (int squares = pick(1, 3); squares > 0; --squares) {
    std::vector<std::pair<int, int>> terms;
    for (int size = pick(1, 3); size > 0; --size) {
      const int variable = pick(0, spec.size() - 1);
      terms.emplace_back(variable, nonzero(2));
    }
    const int center = pick(-2, 2);
    for (const auto& [first, weight] : terms) {
      spec.costs[0][first] -= 2 * center * weight;
      for (const auto& [second, other] : terms) result.push_back({first, second, weight * other});
    }
  }
  return result;
}

void RandomSpec::seek(Spec::Products revenue) {
  const int size = pick(1, 2);
  const int weight = one_in(5) ? size : -size;
  for (Spec::Product& product : revenue) product.value *= weight;
  spec.leader_products = std::move(revenue);
}

void RandomSpec::add_budget(const Spec::Products& products) {
  Spec::Row row{.coefficients = Spec::Coefficients(spec.size()), .products = products};
  for (int& value : row.coefficients) value = one_in(4) ? pick(-2, 2) : 0;
  const int shape = pick(0, 9);
  if (shape < 2) {
    row.lower = pick(-2, 2);
    row.upper = *row.lower + 2 * shape;
  } else if (shape < 6) {
    row.upper = pick(-1, 4);
  } else {
    row.lower = pick(-3, 2);
  }
  spec.rows.push_back(row);
}

}  // namespace biperp::testing
