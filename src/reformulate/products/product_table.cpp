#include "reformulate/products/product_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>

namespace biperp {
namespace {

std::vector<int> key_of(const SparseVector& first, const SparseVector& second) {
  std::vector<int> key{count(first)};
  for (const SparseVector* factor : {&first, &second}) {
    for (const Entry& term : *factor) key.push_back(term.index);
  }
  return key;
}

/// The factor that takes `stored` to `wanted`, or 0. They have the same columns.
double ratio_of(const SparseVector& wanted, const SparseVector& stored) {
  const double ratio = wanted.front().value / stored.front().value;
  const auto is_same = [ratio](const Entry& one, const Entry& other) {
    return std::abs(one.value - ratio * other.value) <= tolerance::kRounding * std::abs(one.value);
  };
  return std::ranges::equal(wanted, stored, is_same) ? ratio : 0;
}

/// Returns the coefficient by which the form was divided.
double normalize(SparseVector& form) {
  const double unit =
      std::ranges::max(form, {}, [](const Entry& term) { return std::abs(term.value); }).value;
  for (Entry& term : form) term.value /= unit;
  return unit;
}

}  // namespace

ProductTable::ProductTable(const Program& program) {
  for (const ProductColumn& product : program.product_columns) {
    places_.emplace(key_of(product.first, product.second), count(places_));
  }
}

std::optional<Entry> ProductTable::find(const Program& program, const SparseVector& first,
                                        const SparseVector& second) const {
  for (const auto& [one, other] : {std::pair(&first, &second), std::pair(&second, &first)}) {
    for (auto [place, end] = places_.equal_range(key_of(*one, *other)); place != end; ++place) {
      const ProductColumn& product = program.product_columns[place->second];
      const double ratio = ratio_of(*one, product.first) * ratio_of(*other, product.second);
      if (ratio != 0) return Entry{product.column, ratio};
    }
  }
  return std::nullopt;
}

Entry ProductTable::add(Program& program, const SparseVector& first, const SparseVector& second) {
  if (const std::optional<Entry> known = find(program, first, second)) return *known;
  ProductColumn product{0, first, second};
  const double factor = normalize(product.first) * normalize(product.second);
  product.column = program.add(
      {fmt::format("product[{}]", count(places_) + 1), kLeader, product.is_square() ? 0 : -kInfinity});
  places_.emplace(key_of(first, second), count(places_));
  return {program.product_columns.emplace_back(std::move(product)).column, factor};
}

// A greedy vertex cover of the graph whose edges are the products.
std::map<int, SparseVector> factor_out_columns(const Program& program, const std::vector<Product>& products) {
  std::map<int, SparseVector> partners;
  for (const auto& [first, second, value] : products) {
    partners[first].push_back({second, value});
    if (second != first) partners[second].push_back({first, value});
  }
  const auto rank_of = [&](int index) {
    const Column& column = program.columns[index];
    return std::tuple(column.is_binary(), count(partners[index]), std::isfinite(column.upper - column.lower),
                      -index);
  };
  std::priority_queue<decltype(rank_of(0))> queue;
  for (const auto& entry : partners) queue.push(rank_of(entry.first));

  std::map<int, SparseVector> forms;
  while (!queue.empty()) {
    const auto rank = queue.top();
    queue.pop();
    const int column = -std::get<3>(rank);
    SparseVector& form = partners[column];
    std::erase_if(form, [&forms](const Entry& term) { return forms.contains(term.index); });
    if (form.empty()) continue;
    if (rank_of(column) < rank) {
      queue.push(rank_of(column));
    } else {
      compress(forms[column] = std::move(form));
    }
  }
  return forms;
}

}  // namespace biperp
