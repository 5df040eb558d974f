#include "solve/relaxation.hpp"

#include <cmath>

namespace biperp {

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
