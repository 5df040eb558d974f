#include "reformulate/products/identities.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "math/util/partition.hpp"
#include "math/util/stop.hpp"

namespace biperp {
namespace {

/// A bound is a coefficient of its identity. Beyond this it would leave an LP too few digits for the others.
constexpr double kLargestBoundInIdentity = 1e11;

bool has_term(double bound) { return bound != 0 && std::isfinite(bound); }

bool has_vast_bound(const Column& column, const Affine& function) {
  const auto is_vast = [](double bound) {
    return std::isfinite(bound) && std::abs(bound) > kLargestBoundInIdentity;
  };
  const bool is_zero = column.lower == 0 && column.upper == 0;
  return is_vast(column.lower) || is_vast(column.upper) ||
         (!is_zero && !function.terms.empty() &&
          is_vast(function.constant / largest_magnitude(function.terms)));
}

}  // namespace

Identities::Identities(Program& program) : program_(program) {
  for (const Pair& pair : program.pairs) {
    if (!has_vast_bound(program.columns[pair.column], pair.function)) {
      identities_.push_back({pair.column, pair.function});
    }
  }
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

// Times a large bound, the terms of F itself would drown the others. So each part is a column, unless a bound
// of 0 multiplies it. It is then left as the row's slack.
void Identities::add_parts(Identity& identity) {
  const Column column = program_.columns[identity.column];
  Row row{"parts[" + column.name + "]", kLeader, identity.function.terms, -kInfinity, kInfinity};
  if (has_term(column.lower)) {
    identity.positive_part = program_.add({"at_lower[" + column.name + "]", kLeader, 0});
    row.terms.push_back({identity.positive_part, -1});
  }
  if (has_term(column.upper)) {
    identity.negative_part = program_.add({"at_upper[" + column.name + "]", kLeader, 0});
    row.terms.push_back({identity.negative_part, 1});
  }
  if (column.lower != 0) row.upper = -identity.function.constant;
  if (column.upper != 0) row.lower = -identity.function.constant;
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
  const double lower = program_.columns[identity.column].lower;
  const double upper = program_.columns[identity.column].upper;
  if (lower != 0 || upper != 0) {
    terms.push_back({{{identity.column, multiple * identity.function.constant}}, 0});
  }
  if (identity.is_equation || (!has_term(lower) && !has_term(upper))) return;
  if (identity.positive_part < 0 && identity.negative_part < 0) add_parts(identity);
  const bool has_room_for_both = std::isfinite(upper - lower) && lower < upper;
  if (has_room_for_both && !(sense * multiple > 0) && !identity.has_exact_parts) make_parts_exact(identity);
  if (has_term(lower)) terms.push_back({{{identity.positive_part, -multiple * lower}}, 0});
  if (has_term(upper)) terms.push_back({{{identity.negative_part, multiple * upper}}, 0});
}

}  // namespace biperp
