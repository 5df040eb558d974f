#include "solve/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp {

namespace {

/// A tariff's limit may just make a tie, as 0.1 * 3 does with a cost of 0.3.
double form_at_zero(const Pair& pair, double added) {
  const double form = -pair.function.constant - added;
  return added != 0 && std::abs(form) <= tolerance::kRounding * std::abs(pair.function.constant) ? 0 : form;
}

/// A factor that is one column has the coefficient 1.
search::Factor factor_of(const SparseVector& terms, bool needs_variable, lp::LinearProgram& relaxation) {
  if (count(terms) == 1) return {terms, terms.front().index};
  return {terms, needs_variable ? relaxation.add_row(terms, -kInfinity, kInfinity) : -1};
}

void add_product(const Program& program, ProductColumn product, search::Problem& problem) {
  const auto is_binary = [&program](const SparseVector& terms) {
    return count(terms) == 1 && program.columns[terms.front().index].is_binary();
  };
  if (!is_binary(product.first) && is_binary(product.second)) std::swap(product.first, product.second);
  search::BilinearTerm term{product.column,     {}, {}, product.needs_floor, product.needs_ceiling,
                            product.is_square()};
  const bool is_branched_on = !is_binary(product.first) && !term.is_convex();
  term.first = factor_of(product.first, is_branched_on, problem.relaxation);
  term.second = term.is_square ? term.first : factor_of(product.second, is_branched_on, problem.relaxation);
  if (!is_binary(product.first)) return problem.products.push_back(std::move(term));

  const double on = program.columns[term.first.variable].nonzero_value();
  SparseVector difference = scaled(product.second, -on);
  difference.push_back({product.column, 1});
  problem.switches.push_back(
      {std::move(term), on, problem.relaxation.add_row(difference, -kInfinity, kInfinity)});
}

}  // namespace

double least_form(const Pair& pair) { return form_at_zero(pair, pair.most_added); }
double greatest_form(const Pair& pair) { return form_at_zero(pair, pair.least_added); }

double leeway_at(const Program& program, const Pair& pair, const std::vector<double>& values) {
  // In scaled units. Gentle pushes would leave all the pairs that get one in a tie.
  constexpr double kFirmPush = 1e3;
  const Column& column = program.columns[pair.column];
  const double push =
      (values[pair.column] <= column.lower ? 1 : 0) - (values[pair.column] >= column.upper ? 1 : 0);
  return std::clamp(kFirmPush * push - evaluate(pair.function, values), pair.least_added, pair.most_added);
}

search::Problem search_problem(const Program& program) {
  search::Problem problem;
  lp::LinearProgram& relaxation = problem.relaxation;
  for (const Column& column : program.columns) {
    relaxation.add_column(column.lower, column.upper);
    problem.steps.push_back(column.step);
  }
  const Objective& objective = program.objectives[kLeader];
  for (const auto& [column, value] : objective.linear.terms) {
    relaxation.cost[column] = objective.sign() * value;
  }
  for (const Row& row : program.rows) relaxation.add_row(row.terms, row.lower, row.upper);

  for (const Pair& pair : program.pairs) {
    const Column& column = program.columns[pair.column];
    const bool has_lower = std::isfinite(column.lower);
    const bool has_upper = std::isfinite(column.upper);
    const double least = least_form(pair);
    const double greatest = greatest_form(pair);
    const search::FormIndex form = search::form_of(relaxation.add_row(
        pair.function.terms, has_upper ? -kInfinity : least, has_lower ? kInfinity : greatest));
    if (has_lower && std::isfinite(greatest)) {
      problem.pairs.push_back(
          {search::at_most(search::form_of(pair.column), column.lower), search::at_most(form, greatest)});
    }
    if (has_upper && std::isfinite(least)) {
      problem.pairs.push_back(
          {search::at_least(search::form_of(pair.column), column.upper), search::at_least(form, least)});
    }
  }
  for (const ProductColumn& product : program.product_columns) add_product(program, product, problem);
  return problem;
}

void add_state(const Program& program, PairIndex pair, lcp::State state,
               std::vector<search::Literal>& literals) {
  const Pair& found = program.pairs[pair];
  const Column& column = program.columns[found.column];
  if (column.lower == column.upper) return;
  const search::FormIndex form = pair_form(program, pair);
  for (const search::Literal& literal :
       {state == lcp::State::at_lower ? search::at_most(search::form_of(found.column), column.lower)
                                      : search::at_most(form, greatest_form(found)),
        state == lcp::State::at_upper ? search::at_least(search::form_of(found.column), column.upper)
                                      : search::at_least(form, least_form(found))}) {
    if (std::isfinite(literal.value)) literals.push_back(literal);
  }
}

}  // namespace biperp
