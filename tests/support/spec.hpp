// A small multilevel program with integer data, in a form that shares nothing with the library.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

namespace biperp::testing {

struct Spec {
  using Coefficients = std::vector<int>;

  /// value * z[first] * z[second].
  struct Product {
    int first = 0;
    int second = 0;
    int value = 0;
  };
  using Products = std::vector<Product>;

  struct Variable {
    int level = 0;
    std::optional<int> lower;
    std::optional<int> upper;
    bool is_integer = false;
    int dual_of = -1;  ///< The follower's row whose multiplier this is. It is then the leader's, and free.

    bool is_fixed() const { return lower && lower == upper; }
  };
  struct Row {
    int level = 0;
    Coefficients coefficients;
    std::optional<int> lower;
    std::optional<int> upper;
    int price = 0;  ///< What the row's multiplier costs the leader.
    Products products{};
  };
  struct Pair {
    int level = 0;
    int variable = 0;
    Coefficients coefficients;
    int constant = 0;
  };

  std::vector<Variable> variables;
  std::vector<Row> rows;
  std::vector<Pair> pairs;
  std::vector<Coefficients> costs;  ///< Each level minimises.

  /// Each adds  (coefficients'z + constant)^2 / 2  to the follower's objective. Over pairs there may be only
  /// one, and no costs beside it.
  struct Square {
    Coefficients coefficients;
    int constant = 0;
  };
  std::vector<Square> squares;

  Products leader_products;    ///< Further terms of the leader's objective.
  Products follower_products;  ///< The same for the follower. Each has a factor of the leader.

  bool has_products() const {
    return !leader_products.empty() || !follower_products.empty() ||
           std::ranges::any_of(rows, [](const Row& row) { return !row.products.empty(); });
  }

  std::vector<Products*> product_lists() {
    std::vector<Products*> all{&leader_products, &follower_products};
    for (Row& row : rows) all.push_back(&row.products);
    return all;
  }

  /// Every list that has an entry for each variable.
  std::vector<Coefficients*> lists() {
    std::vector<Coefficients*> all;
    for (Row& row : rows) all.push_back(&row.coefficients);
    for (Pair& pair : pairs) all.push_back(&pair.coefficients);
    for (Coefficients& cost : costs) all.push_back(&cost);
    for (Square& square : squares) all.push_back(&square.coefficients);
    return all;
  }

  /// It is in nothing yet. Returns its index.
  int add(const Variable& variable) {
    variables.push_back(variable);
    for (Coefficients* list : lists()) list->push_back(0);
    return size() - 1;
  }

  int size() const { return static_cast<int>(variables.size()); }
};

}  // namespace biperp::testing
