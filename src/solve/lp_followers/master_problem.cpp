#include "solve/lp_followers/master_problem.hpp"

#include <utility>

namespace biperp {

MasterProblem::MasterProblem(const search::Problem& whole, std::vector<int> variables)
    : whole_(&whole), variables_(std::move(variables)), places_(whole.relaxation.variable_count(), -1) {
  const lp::LinearProgram& relaxation = whole.relaxation;
  for (const int column : variables_) {
    if (column >= relaxation.column_count()) break;
    places_[column] = add_column(relaxation.lower[column], relaxation.upper[column], relaxation.cost[column],
                                 whole.steps[column]);
  }
}

int MasterProblem::add_column(double lower, double upper, double cost, double step) {
  problem_.steps.push_back(step);
  return problem_.relaxation.add_column(lower, upper, cost);
}

SparseVector MasterProblem::renumbered(SparseVector terms) const {
  for (Entry& term : terms) term.index = places_[term.index];
  return terms;
}

void MasterProblem::finish() {
  const lp::LinearProgram& relaxation = whole_->relaxation;
  for (const int row : variables_) {
    if (row < relaxation.column_count()) continue;
    places_[row] = problem_.relaxation.add_row(renumbered(relaxation.terms_of(row)), relaxation.lower[row],
                                               relaxation.upper[row]);
  }
  for (auto& [terms, lower, upper] : std::exchange(rows_, {})) {
    compress(terms);
    problem_.relaxation.add_row(std::move(terms), lower, upper);
  }
  for (std::array<search::Literal, 2> pair : whole_->pairs) {
    for (search::Literal& side : pair) side.form = search::form_of(places_[variable_of(side.form)]);
    if (pair[0].form.value() >= 0 && pair[1].form.value() >= 0) problem_.pairs.push_back(pair);
  }
}

std::vector<double> MasterProblem::choice_at(const std::vector<double>& values) const {
  std::vector<double> choice(whole_->relaxation.column_count());
  for (int column = 0; column < count(choice); ++column) {
    if (places_[column] >= 0) choice[column] = values[places_[column]];
  }
  return choice;
}

}  // namespace biperp
