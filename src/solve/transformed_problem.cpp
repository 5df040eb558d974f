#include "solve/transformed_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "reformulate/levels/systems.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

IndexedVector<PairIndex, double> weights_of(const Program& program, const Units& units) {
  IndexedVector<PairIndex, double> weights;
  double mean_exponent = 0;
  for (int pair = 0; pair < count(program.pairs); ++pair) {
    weights.push_back(units.columns[program.pairs[pair].column] * units.pairs[pair]);
    mean_exponent += std::log2(weights.back()) / count(program.pairs);
  }
  for (double& weight : weights) weight /= std::exp2(std::round(mean_exponent));
  return weights;
}

void scale_invariant_rows(FollowerBlock& block, const Units& units) {
  std::vector<double> own_units;
  for (const int column : block.part.columns) own_units.push_back(units.columns[column]);
  block.matrix.invariant_rows = in_units(std::move(block.matrix.invariant_rows), own_units);
}

/// Presolve must leave a row with one entry where a pair reads that column's bounds. It can still be a range.
void move_singleton_rows_to_ranges(TransformedProblem& transformed) {
  std::erase_if(transformed.program.rows, [&transformed](const Row& row) {
    if (count(row.terms) != 1) return false;
    const auto [column, rate] = row.terms.front();
    std::array<double, 2>& range = transformed.ranges[column];
    const double lower = std::max(range[0], (rate > 0 ? row.lower : row.upper) / rate);
    const double upper = std::min(range[1], (rate > 0 ? row.upper : row.lower) / rate);
    if (lower <= upper) range = {lower, upper};
    return lower <= upper;
  });
}

}  // namespace

TransformedProblem transform(const Reformulation& reformulation, const Techniques& techniques,
                             Statistics* statistics) {
  presolve::PresolvedProgram presolved = presolve::reduce(reformulation, techniques, statistics);

  TimedCall phase(statistics, StatisticsGroup::phase, "scaling");
  const Units units = natural_units(presolved.program);
  TransformedProblem result;
  result.program = scaled(std::move(presolved.program), units);
  result.blocks = std::move(presolved.blocks);
  for (FollowerBlock& block : result.blocks) scale_invariant_rows(block, units);
  for (const Column& column : result.program.columns) result.ranges.push_back({column.lower, column.upper});
  result.weights = weights_of(result.program, units);
  result.column_units = units.columns;
  result.objective_unit = units.objective;
  result.postsolve = std::move(presolved.postsolve);
  if (result.program.levels() == 1 && techniques.has(Technique::presolve)) {
    move_singleton_rows_to_ranges(result);
  }
  phase.succeed_if(true);
  return result;
}

int TransformedProblem::add_column(double lower, double upper) {
  ranges.push_back({lower, upper});
  return program.add({"", kLeader, lower, upper});
}

search::Problem TransformedProblem::bare_problem() const {
  search::Problem problem = search_problem(program);
  for (int column = 0; column < count(ranges); ++column) {
    problem.relaxation.lower[column] = ranges[column][0];
    problem.relaxation.upper[column] = ranges[column][1];
  }
  return problem;
}

std::vector<BlockProblem> TransformedProblem::block_problems() const {
  BlockExtractor extractor(program, weights);
  std::vector<BlockProblem> problems;
  for (const FollowerBlock& block : blocks) {
    Stop::poll_periodically(count(problems));
    problems.push_back(extractor(block));
  }
  return problems;
}

lcp::Matrix TransformedProblem::weighted_matrix() const {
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
