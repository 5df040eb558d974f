#include "reformulate/products/squares.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <queue>
#include <utility>

#include "math/util/partition.hpp"
#include "math/util/stop.hpp"

namespace biperp {
namespace {

/// No multiplier of the factorization is larger, once the matrix is scaled to a unit diagonal. In a
/// semidefinite matrix some pivot always meets that.
constexpr double kLargestMultiplier = 4;

/// Eliminates the columns of a symmetric matrix with a positive diagonal, the sparsest first.
class SquareElimination {
 public:
  explicit SquareElimination(const std::vector<Product>& products) {
    for (const auto& [first, second, value] : products) {
      const double entry = first == second ? value : value / 2;
      rows_[first].push_back({second, entry, std::abs(entry)});
      if (first != second) rows_[second].push_back({first, entry, std::abs(entry)});
      if (first == second) roots_[first] = std::sqrt(value);
    }
    for (const auto& [column, row] : rows_) shortest_.emplace(count(row), column);
  }

  ConvexSplit run() {
    ConvexSplit split;
    while (!shortest_.empty()) {
      const auto [length, column] = shortest_.top();
      shortest_.pop();
      if (length == count(rows_[column]) && is_safe_pivot(column)) split.squares.push_back(eliminate(column));
    }
    for (const auto& [column, row] : rows_) {
      for (const Element& entry : row) {
        if (entry.column < column) continue;
        split.rest.push_back({column, entry.column, entry.column == column ? entry.value : 2 * entry.value});
      }
    }
    return split;
  }

 private:
  struct Element {
    int column;
    double value;
    double terms;  ///< The total magnitude of those that were summed.
  };
  using MatrixRow = std::vector<Element>;

  double diagonal(int column) {
    const auto found = std::ranges::find(rows_[column], column, &Element::column);
    return found == rows_[column].end() ? 0 : found->value;
  }

  bool is_safe_pivot(int column) {
    const double largest = kLargestMultiplier * diagonal(column) / roots_[column];
    return largest > 0 && std::ranges::all_of(rows_[column], [&](const Element& entry) {
             return std::abs(entry.value) / roots_[entry.column] <= largest;
           });
  }

  ConvexSplit::Square eliminate(int column) {
    Stop::poll();
    ConvexSplit::Square square{diagonal(column), {}};
    const MatrixRow pivot_row = std::exchange(rows_[column], {});
    for (const Element& entry : pivot_row) {
      square.form.push_back({entry.column, entry.value / square.weight});
      if (entry.column == column) continue;
      MatrixRow& row = rows_[entry.column];
      row = reduced(row, pivot_row, entry.value, square.weight);
      std::erase_if(row, [column](const Element& other) {
        return other.column == column || std::abs(other.value) <= tolerance::kBackward * other.terms;
      });
      shortest_.emplace(count(row), entry.column);
    }
    return square;
  }

  /// row - pivot_row * entry / pivot,  computed so that the matrix stays exactly symmetric.
  static MatrixRow reduced(const MatrixRow& row, const MatrixRow& pivot_row, double entry, double pivot) {
    MatrixRow result;
    auto next = row.begin();
    for (const Element& source : pivot_row) {
      while (next != row.end() && next->column < source.column) result.push_back(*next++);
      const bool is_there = next != row.end() && next->column == source.column;
      Element& target = result.emplace_back(is_there ? *next++ : Element{source.column, 0, 0});
      const double term = source.value * entry / pivot;
      target.value -= term;
      target.terms += std::abs(term);
    }
    result.insert(result.end(), next, row.end());
    return result;
  }

  std::map<int, MatrixRow> rows_;
  std::map<int, double> roots_;  ///< Of the first diagonal.
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> shortest_;
};

/// Completing the squares of an indefinite form makes larger concave terms. That pays only if it leaves far
/// fewer.
ConvexSplit split_connected(const std::vector<Product>& products) {
  ConvexSplit by_terms;
  for (const Product& product : products) {
    if (product.first == product.second) {
      by_terms.squares.push_back({product.value, {{product.first, 1}}});
    } else {
      by_terms.rest.push_back(product);
    }
  }
  if (by_terms.rest.empty()) return by_terms;
  ConvexSplit completed = SquareElimination(products).run();
  return 2 * count(completed.rest) <= count(by_terms.rest) ? completed : by_terms;
}

}  // namespace

ConvexSplit split_off_squares(const std::vector<Product>& products) {
  std::map<int, int> places;  // Of the columns with a positive square.
  for (const auto& [first, second, value] : products) {
    if (first == second && value > 0) places.emplace(first, count(places));
  }
  const auto is_inside = [&places](const Product& product) {
    return places.contains(product.first) && places.contains(product.second);
  };
  Partition partition(count(places));
  for (const Product& product : products) {
    if (is_inside(product)) partition.join(places[product.first], places[product.second]);
  }
  ConvexSplit split;
  std::map<int, std::vector<Product>> groups;
  for (const Product& product : products) {
    (is_inside(product) ? groups[partition.find(places[product.first])] : split.rest).push_back(product);
  }
  for (const auto& [root, group] : groups) {
    ConvexSplit part = split_connected(group);
    std::ranges::move(part.squares, std::back_inserter(split.squares));
    split.rest.insert(split.rest.end(), part.rest.begin(), part.rest.end());
  }
  return split;
}

}  // namespace biperp
