#include "reformulate/presolve/presolve_context.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::presolve {
namespace {

/// The function with the definitions written in. A constant that cancels to rounding error becomes zero.
Affine rewritten(const Affine& function, const std::vector<const Affine*>& definitions) {
  Affine result{{}, function.constant};
  double largest = std::abs(function.constant);
  for (const auto& [column, value] : function.terms) {
    const Affine* definition = definitions[column];
    if (definition == nullptr) {
      result.terms.push_back({column, value});
      continue;
    }
    append(result.terms, definition->terms, value);
    result.constant += value * definition->constant;
    largest = std::max(largest, std::abs(value * definition->constant));
  }
  if (std::isfinite(largest) && std::abs(result.constant) <= tolerance::kNoise * largest) result.constant = 0;
  compress(result.terms, tolerance::kNoise);
  return result;
}

}  // namespace

std::vector<Usage> PresolveContext::usages() const {
  std::vector<Usage> all(program.columns.size());
  for (int row = 0; row < count(program.rows); ++row) {
    for (const auto& [column, value] : program.rows[row].terms) all[column].rows.push_back({row, value});
  }
  for (int pair = 0; pair < count(program.pairs); ++pair) {
    ++all[program.pairs[pair].column].pairs;
    for (const auto& [column, value] : program.pairs[pair].function.terms) {
      all[column].functions.push_back({pair, value});
    }
  }
  const Objective& leader = program.objectives[kLeader];
  for (const auto& [column, value] : leader.linear.terms) all[column].cost = leader.sign() * value;
  for (int index = 0; index < count(all); ++index) {
    const Column& column = program.columns[index];
    all[index].is_plain = !is_removed[index] && column.level == kLeader && !column.is_integer() &&
                          all[index].pairs == 0 && column.lower <= column.upper;
  }
  for (int level = kFollower; level < program.levels(); ++level) {
    for (const Entry& term : program.objectives[level].linear.terms) all[term.index].is_plain = false;
    for (const Product& product : program.objectives[level].products) {
      all[product.first].is_plain = all[product.second].is_plain = false;
    }
  }
  for (const ProductColumn& product : program.product_columns) {
    for (const SparseVector& terms : {SparseVector{{product.column, 1}}, product.first, product.second}) {
      for (const Entry& term : terms) {
        all[term.index].is_plain = false;
        all[term.index].is_in_product = true;
      }
    }
  }
  return all;
}

void PresolveContext::substitute(const std::map<int, Affine>& definitions) {
  if (definitions.empty()) return;
  std::vector<const Affine*> by_column(program.columns.size());
  for (const auto& [column, definition] : definitions) {
    by_column[column] = &definition;
    is_reused[column] = is_removed[column] = true;
  }
  for (const auto& [column, definition] : definitions) {
    for (const Entry& term : definition.terms) is_removed[term.index] = false;
  }

  const auto is_touched = [&by_column](const SparseVector& terms) {
    return std::ranges::any_of(terms,
                               [&by_column](const Entry& term) { return by_column[term.index] != nullptr; });
  };
  for (Row& row : program.rows) {
    if (!is_touched(row.terms)) continue;
    Affine above = rewritten({row.terms, -row.lower}, by_column);
    row.upper = -rewritten({row.terms, -row.upper}, by_column).constant;
    row.lower = -above.constant;
    row.terms = std::move(above.terms);
  }
  for (Pair& pair : program.pairs) {
    if (is_touched(pair.function.terms)) pair.function = rewritten(pair.function, by_column);
  }
  program.objectives[kLeader].linear = rewritten(program.objectives[kLeader].linear, by_column);

  Substitution step;
  for (const auto& [column, definition] : definitions) {
    step.columns.push_back(column);
    step.definitions.push_back(definition);
  }
  postsolve_steps.emplace_back(std::move(step));
}

void PresolveContext::remove_rows(const std::vector<bool>& marked) {
  IndexedVector<RowIndex, Row> kept;
  for (int row = 0; row < count(marked); ++row) {
    if (!marked[row]) kept.push_back(std::move(program.rows[row]));
  }
  program.rows = std::move(kept);
}

}  // namespace biperp::presolve
