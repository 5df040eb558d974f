// A Program is a model as plain data. Every reformulation takes one Program to another.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "math/util/linear.hpp"
#include "math/util/typed_index.hpp"

namespace biperp {

inline constexpr int kLeader = 0;
inline constexpr int kFollower = 1;
inline constexpr int kThirdLevel = 2;

struct Row;
struct Pair;
using RowIndex = TypedIndex<Row>;
using PairIndex = TypedIndex<Pair>;

struct Column {
  std::string name;
  int level = kLeader;
  double lower = -kInfinity;
  double upper = kInfinity;
  double step = 0;   ///< If positive, the value is a multiple of it. An unscaled integer has 1.
  int dual_of = -1;  ///< The row whose multiplier this is, for dual(row).

  bool is_integer() const { return step > 0; }
  /// It is an integer whose only value other than 0 is one step up, or one step down.
  bool is_binary() const {
    return is_integer() && ((lower >= 0 && upper <= step) || (lower >= -step && upper <= 0));
  }
  /// Of a binary.
  double nonzero_value() const { return lower < 0 ? -step : step; }
};

/// value * z[first] * z[second], with first <= second.
struct Product {
  int first;
  int second;
  double value;

  friend bool operator==(const Product&, const Product&) = default;
};

struct Row {
  std::string name;
  int level = kLeader;
  SparseVector terms;
  double lower = -kInfinity;
  double upper = kInfinity;
  /// Further terms. Below the leader, each has a binary factor. A reformulation leaves none.
  std::vector<Product> products{};
};

/// The column complements the function, within the column's bounds.
struct Pair {
  std::string name;
  int level = kLeader;
  int column = 0;
  Affine function;

  /// The leader may add any amount in this range to the function, at no cost. Only presolve leaves any.
  double least_added = 0;
  double most_added = 0;

  bool has_leeway() const { return least_added != 0 || most_added != 0; }
};

struct Objective {
  bool maximize = false;
  Affine linear;
  std::vector<Product> products;

  /// The factor that makes it a minimisation.
  double sign() const { return maximize ? -1 : 1; }
};

/// A column that stands for  (first'z) * (second'z),  so that rows and the leader's objective are linear in
/// it. The factors may use earlier product columns.
struct ProductColumn {
  int column = 0;
  SparseVector first;
  SparseVector second;
  /// Whether a point could gain by a column that is below the product, or above it. Only that must be
  /// prevented.
  bool needs_floor = true;
  bool needs_ceiling = true;

  bool is_square() const { return first == second; }
};

struct Program {
  std::vector<Column> columns;
  IndexedVector<RowIndex, Row> rows;
  IndexedVector<PairIndex, Pair> pairs;
  std::vector<Objective> objectives{1};  ///< One for each level.

  /// What a reader ignored in the file, or read in one of several ways. It is no part of the problem.
  std::vector<std::string> reading_warnings{};
  /// Only a reformulation has any.
  std::vector<ProductColumn> product_columns{};

  int levels() const { return count(objectives); }
  bool has_duals() const;
  /// Whether the leader's objective, or any row, has a product.
  bool has_products() const;

  /// By column.
  std::vector<int> pair_counts() const;

  /// Returns the new column's index.
  int add(Column column);
};

/// Orders each product's factors, merges repeats and drops zeros.
void compress(std::vector<Product>& products);

double evaluate(const Objective& objective, std::span<const double> point);

/// For each column, the derivative of sign() * objective.
std::vector<Affine> gradient(const Objective& objective, int columns);

/// Why a product of three variables is refused, and what to write instead.
inline constexpr const char* kDegreeTooHigh =
    "a product may have two variables at most. For more, let a row of the leader define a variable as the "
    "product "
    "of two, and multiply by that";

/// "leader", "follower" or "third level".
std::string level_name(int level);

/// How messages refer to a row or a pair, named or not. `number` counts the rows of its level, from 1.
std::string row_label(const Row& row, int number);
std::string pair_label(const Program& program, PairIndex pair);

/// The first few of these columns' names, for a message.
std::string name_some(const Program& program, const std::vector<int>& columns);

/// A row's name, or one made from its number.
std::string row_name(const Program& program, RowIndex row);

}  // namespace biperp
