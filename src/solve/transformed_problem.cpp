#include "solve/transformed_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "reformulate/levels/systems.hpp"
#include "solve/handlers/follower_handlers.hpp"
#include "solve/plugins.hpp"
#include "solve/relaxation.hpp"

namespace biperp {

TransformedProblem::TransformedProblem(Reformulation unscaled, bool strips_bounds)
    : units(natural_units(unscaled.program)), reformulation(std::move(unscaled)) {
  Program& program = reformulation.program = scaled(std::move(reformulation.program), units);
  for (auto& [part, matrix] : reformulation.blocks) {
    std::vector<double> own_units;
    for (const int column : part.columns) own_units.push_back(units.columns[column]);
    matrix.invariant_rows = in_units(std::move(matrix.invariant_rows), own_units);
  }

  double mean_exponent = 0;
  for (int pair = 0; pair < count(program.pairs); ++pair) {
    weights.push_back(units.columns[program.pairs[pair].column] * units.pairs[pair]);
    mean_exponent += std::log2(weights.back()) / count(program.pairs);
  }
  for (double& weight : weights) weight /= std::exp2(std::round(mean_exponent));

  for (const Column& column : program.columns) ranges.push_back({column.lower, column.upper});
  std::erase_if(program.rows, [&](const Row& row) {
    if (!strips_bounds || count(row.terms) != 1) return false;
    const auto [column, rate] = row.terms.front();
    const double lower = std::max(ranges[column][0], (rate > 0 ? row.lower : row.upper) / rate);
    const double upper = std::min(ranges[column][1], (rate > 0 ? row.upper : row.lower) / rate);
    if (lower <= upper) ranges[column] = {lower, upper};
    return lower <= upper;
  });
}

int TransformedProblem::add_column(double lower, double upper) {
  ranges.push_back({lower, upper});
  return reformulation.program.add({"", kLeader, lower, upper});
}

bool TransformedProblem::extends(const TransformedProblem& other) const {
  const std::vector<Column>& columns = other.reformulation.program.columns;
  const double constant = other.reformulation.program.objectives[kLeader].linear.constant;
  const double shift = reformulation.program.objectives[kLeader].linear.constant - constant;
  return units.columns == other.units.columns && units.objective == other.units.objective &&
         std::abs(shift) <= tolerance::around(tolerance::kTie, constant) &&
         count(reformulation.program.columns) >= count(columns) &&
         std::ranges::equal(columns, std::span(reformulation.program.columns).first(columns.size()), {},
                            &Column::name, &Column::name);
}

search::Problem TransformedProblem::bare_problem() const {
  search::Problem problem = search_problem(reformulation.program);
  for (int column = 0; column < count(ranges); ++column) {
    problem.relaxation.lower[column] = ranges[column][0];
    problem.relaxation.upper[column] = ranges[column][1];
  }
  return problem;
}

std::unique_ptr<search::Problem> TransformedProblem::problem(const Techniques& techniques,
                                                             const SolveContext& context) const {
  auto problem = std::make_unique<search::Problem>(bare_problem());
  problem->handlers = make_follower_handlers(reformulation, context);
  const PluginContext plugin_context{*this, *problem, context};
  for (const auto& [technique, make] : kSeparators) {
    if (!techniques.has(technique)) continue;
    if (auto separator = make(plugin_context)) problem->separators.push_back(std::move(separator));
  }
  for (const auto make : kHeuristics) {
    if (auto heuristic = make(plugin_context)) problem->heuristics.push_back(std::move(heuristic));
  }
  return problem;
}

lcp::Matrix TransformedProblem::weighted_matrix() const {
  const Program& program = reformulation.program;
  const std::vector<int> pairs_of = program.pair_counts();
  lcp::Matrix matrix(program.columns.size());
  for (int index = 0; index < count(program.pairs); ++index) {
    const Pair& pair = program.pairs[index];
    for (const auto& [column, value] : pair.function.terms) {
      if (pairs_of[column] > 0) matrix[pair.column].push_back({column, weights[index] * value});
    }
  }
  return matrix;
}

search::Point point_at(std::vector<double> columns, const lp::LinearProgram& relaxation) {
  if (columns.empty()) return {};
  for (const SparseVector& row : relaxation.rows) columns.push_back(dot(row, columns));
  return {search::Point::Kind::exact, std::move(columns), {}};
}

}  // namespace biperp
