#include "reformulate/products/identities.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "math/util/partition.hpp"
#include "math/util/stop.hpp"

namespace biperp {

Identities::Identities(Program& program) : program_(program) {
  for (const Pair& pair : program.pairs) identities_.push_back({pair.column, pair.function});
  add_equations();
  add_monomials();
  find_components();
}

// A total such as a market's output may have an equation in place of a pair.
void Identities::add_equations() {
  std::vector<bool> is_open(program_.columns.size());
  for (const Pair& pair : program_.pairs) {
    for (const Entry& term : pair.function.terms) is_open[term.index] = true;
  }
  for (const Pair& pair : program_.pairs) is_open[pair.column] = false;
  const auto has_no_pair = [&is_open](const Entry& term) { return is_open[term.index]; };
  for (const Row& row : program_.rows) {
    if (row.lower != row.upper || !row.products.empty() ||
        std::ranges::count_if(row.terms, has_no_pair) != 1) {
      continue;
    }
    identities_.push_back(
        {std::ranges::find_if(row.terms, has_no_pair)->index, {row.terms, -row.lower}, true});
  }
}

void Identities::add_monomials() {
  std::vector<const ProductColumn*> switches(program_.columns.size());
  for (const ProductColumn& product : program_.product_columns) switches[product.column] = &product;
  for (int index = 0; index < count(identities_); ++index) {
    Stop::poll_periodically(index);
    const auto add = [&](Monomial monomial, double value) {
      std::ranges::sort(monomial, std::greater());
      const auto [place, is_new] = numbers_.try_emplace(monomial, count(monomials_));
      if (is_new) {
        monomials_.push_back(monomial);
        coefficients_.emplace_back();
      }
      coefficients_[place->second].push_back({index, value});
    };
    const int own = identities_[index].column;
    for (const auto& [column, value] : identities_[index].function.terms) {
      if (switches[column] == nullptr) {
        add({own, column, -1}, value);
        continue;
      }
      const int binary = switches[column]->first.front().index;
      for (const Entry& term : switches[column]->second) add({own, binary, term.index}, value * term.value);
    }
  }
}

void Identities::find_components() {
  Partition partition(count(identities_));
  for (const SparseVector& holders : coefficients_) {
    for (const Entry& holder : holders) partition.join(holder.index, holders.front().index);
  }
  component_of_.resize(identities_.size());
  for (std::vector<int>& group : partition.groups()) {
    for (const int identity : group) component_of_[identity] = count(components_);
    components_.push_back({std::move(group), {}});
  }
  for (int monomial = 0; monomial < count(monomials_); ++monomial) {
    components_[component_of(monomial)].monomials.push_back(monomial);
  }
}

std::optional<int> Identities::find(int first, int second) const {
  const auto found = numbers_.find({std::max(first, second), std::min(first, second), -1});
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

// A part that a bound of 0 multiplies is left as the row's slack.
void Identities::add_parts(Identity& identity) {
  const Column column = program_.columns[identity.column];
  Row row{"parts[" + column.name + "]", kLeader, identity.function.terms, -kInfinity, kInfinity};
  if (column.lower != 0) {
    identity.positive_part = program_.add({"at_lower[" + column.name + "]", kLeader, 0});
    row.terms.push_back({identity.positive_part, -1});
    row.upper = -identity.function.constant;
  }
  if (column.upper != 0) {
    identity.negative_part = program_.add({"at_upper[" + column.name + "]", kLeader, 0});
    row.terms.push_back({identity.negative_part, 1});
    row.lower = -identity.function.constant;
  }
  program_.rows.push_back(std::move(row));
}

// F⁻ ⊥ F + F⁻,  or  F⁺ ⊥ F⁺ - F.
void Identities::make_parts_exact(Identity& identity) {
  const int part = identity.negative_part >= 0 ? identity.negative_part : identity.positive_part;
  const double sign = identity.negative_part >= 0 ? 1 : -1;
  Affine other{scaled(identity.function.terms, sign), sign * identity.function.constant};
  other.terms.push_back({part, 1});
  program_.pairs.push_back({"", kLeader, part, std::move(other)});
  identity.has_exact_parts = true;
}

void Identities::add_linear_terms(int number, double multiple, double sense, std::vector<Affine>& terms) {
  Identity& identity = identities_[number];
  terms.push_back({{{identity.column, multiple * identity.function.constant}}, 0});
  const double lower = program_.columns[identity.column].lower;
  const double upper = program_.columns[identity.column].upper;
  if (identity.is_equation || (std::isinf(lower) && std::isinf(upper))) return;
  if (std::isinf(upper - lower) || lower == upper) {
    const double factor = -multiple * (std::isfinite(lower) ? lower : upper);
    if (factor != 0)
      terms.push_back({scaled(identity.function.terms, factor), factor * identity.function.constant});
    return;
  }
  if (identity.positive_part < 0 && identity.negative_part < 0) add_parts(identity);
  if (!(sense * multiple > 0) && !identity.has_exact_parts) make_parts_exact(identity);
  if (lower != 0) terms.push_back({{{identity.positive_part, -multiple * lower}}, 0});
  if (upper != 0) terms.push_back({{{identity.negative_part, multiple * upper}}, 0});
}

}  // namespace biperp
