#include "reformulate/products/aliases.hpp"

#include <algorithm>
#include <cmath>

namespace biperp {
namespace {

constexpr int kMostSubstitutions = 3;  // One after another, for one product.
constexpr int kMostEquationsOfColumn = 4;
/// The budget, in products that are looked up: this many, and some for each term of the equations.
constexpr double kFreeLookups = 1e6;
constexpr double kLookupsPerTerm = 10;

}  // namespace

Aliases::Aliases(const Program& program, const Identities& identities)
    : identities_(identities), holders_(program.columns.size()), steps_left_(kFreeLookups) {
  for (const Row& row : program.rows) {
    if (row.lower == row.upper && row.products.empty()) equations_.push_back({row.terms, -row.lower});
  }
  for (const Pair& pair : program.pairs) {
    const Column& column = program.columns[pair.column];
    if (std::isinf(column.lower) && std::isinf(column.upper)) equations_.push_back(pair.function);
  }
  std::ranges::stable_sort(equations_, {}, [](const Affine& equation) { return equation.terms.size(); });
  for (int index = 0; index < count(equations_); ++index) {
    for (const Entry& term : equations_[index].terms) {
      if (count(holders_[term.index]) < kMostEquationsOfColumn) holders_[term.index].push_back(index);
      steps_left_ += kLookupsPerTerm;
    }
  }
}

bool Aliases::substitute(const Affine& equation, int column, int other, double value, int depth,
                         Objective& sum) {
  const double factor = -value / std::ranges::lower_bound(equation.terms, column, {}, &Entry::index)->value;
  const std::size_t terms = sum.linear.terms.size();
  const std::size_t products = sum.products.size();
  sum.linear.terms.push_back({other, factor * equation.constant});
  const bool is_known = std::ranges::all_of(equation.terms, [&](const Entry& term) {
    return term.index == column || expand(term.index, other, factor * term.value, depth, sum);
  });
  if (!is_known) {
    sum.linear.terms.resize(terms);
    sum.products.resize(products);
  }
  return is_known;
}

bool Aliases::expand(int first, int second, double value, int depth, Objective& sum) {
  if (--steps_left_ < 0) return false;
  if (identities_.find(first, second)) {
    sum.products.push_back({first, second, value});
    return true;
  }
  if (depth == 0) return false;
  for (const auto& [column, other] : {std::pair(first, second), std::pair(second, first)}) {
    for (const int index : holders_[column]) {
      if (substitute(equations_[index], column, other, value, depth - 1, sum)) return true;
    }
  }
  return false;
}

std::optional<Objective> Aliases::resolve(const Objective& expression) {
  Objective sum{expression.maximize, expression.linear, {}};
  bool has_changed = false;
  for (const auto& [first, second, value] : expression.products) {
    bool is_replaced = false;
    for (int depth = 1; depth <= kMostSubstitutions && !is_replaced && !identities_.find(first, second);
         ++depth) {
      is_replaced = expand(first, second, value, depth, sum);
    }
    if (!is_replaced) sum.products.push_back({first, second, value});
    has_changed |= is_replaced;
  }
  if (!has_changed) return std::nullopt;
  compress(sum.linear.terms);
  compress(sum.products);
  return sum;
}

}  // namespace biperp
