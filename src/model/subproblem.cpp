#include "model/subproblem.hpp"

#include <cmath>

namespace biperp {

SparseVector Subproblem::own(SparseVector terms) const {
  std::erase_if(terms, [this](const Entry& entry) { return is_parameter(entry.index); });
  return terms;
}

SparseVector Subproblem::parametric(SparseVector terms) const {
  std::erase_if(terms, [this](const Entry& entry) { return !is_parameter(entry.index); });
  return terms;
}

std::vector<double> Subproblem::gather(const std::vector<double>& values) const {
  std::vector<double> gathered;
  gathered.reserve(origin.size());
  for (const int column : origin) gathered.push_back(column == kNoColumn ? NAN : values[column]);
  return gathered;
}

SubproblemExtractor::SubproblemExtractor(const Program& program)
    : program_(program), places_(program.columns.size(), -1) {
  for (const Objective& objective : program.objectives) {
    std::vector<ObjectiveTerms>& terms = terms_.emplace_back(program.columns.size());
    for (const auto& [column, value] : objective.linear.terms) terms[column].cost = value;
    for (const auto& [first, second, value] : objective.products) {
      terms[first].partners.push_back({second, value});
      if (second != first) terms[second].partners.push_back({first, value});
    }
  }
}

int SubproblemExtractor::place(int column, Subproblem& subproblem) {
  if (places_[column] < 0) {
    places_[column] = subproblem.program.add(program_.columns[column]);
    subproblem.origin.push_back(column);
  }
  return places_[column];
}

void SubproblemExtractor::renumber(SparseVector& terms, Subproblem& subproblem) {
  for (Entry& entry : terms) entry.index = place(entry.index, subproblem);
  compress(terms);
}

Objective SubproblemExtractor::objective(int level, Subproblem& subproblem) {
  Objective result{program_.objectives[level].maximize, {}, {}};
  for (int column = 0; column < subproblem.own_columns; ++column) {
    const ObjectiveTerms& terms = terms_[level][subproblem.origin[column]];
    if (terms.cost != 0) result.linear.terms.push_back({column, terms.cost});
    for (const auto& [partner, value] : terms.partners) {
      const int other = place(partner, subproblem);
      if (other >= column) result.products.push_back({column, other, value});
    }
  }
  return result;
}

Subproblem SubproblemExtractor::operator()(const Part& part) {
  Subproblem subproblem;
  subproblem.own_columns = count(part.columns);
  for (const int column : part.columns) place(column, subproblem);
  for (const RowIndex row : part.rows) {
    Row& copy = subproblem.program.rows.emplace_back(program_.rows[row]);
    renumber(copy.terms, subproblem);
    for (Product& product : copy.products) {
      product = {place(product.first, subproblem), place(product.second, subproblem), product.value};
    }
    compress(copy.products);
  }
  for (const PairIndex index : part.pairs) {
    Pair& pair = subproblem.program.pairs.emplace_back(program_.pairs[index]);
    pair.column = place(pair.column, subproblem);
    renumber(pair.function.terms, subproblem);
  }
  for (int level = kFollower; level < count(terms_); ++level) {
    subproblem.program.objectives.push_back(objective(level, subproblem));
  }
  for (const int column : subproblem.origin) places_[column] = -1;
  return subproblem;
}

}  // namespace biperp
