#include "verify/check/step_program.hpp"

namespace biperp {
namespace {

/// To take a nearly tight row for tight only forbids steps. To take a side of a pair for zero allows steps
/// that the follower may not have, so that needs a far smaller tolerance than kCheck.
constexpr double kDegenerate = 10 * tolerance::kCancellation;

/// A point that meets every pair to its last digits has no errors that could hide a tie, so a small slack in
/// it is a near tie.
double degeneracy_tolerance(const Program& program, const CandidatePoint& point) {
  const auto is_met = [&](const Pair& pair) {
    const Column& column = program.columns[pair.column];
    const double function = point.excess(pair.function.terms, -pair.function.constant, tolerance::kBackward);
    const double bound = function > 0 ? column.lower : column.upper;
    return function == 0 || point.excess(SparseVector{{pair.column, 1}}, bound, tolerance::kBackward) == 0;
  };
  return std::ranges::all_of(program.pairs, is_met) ? tolerance::kBackward : kDegenerate;
}

struct Room {
  double down;
  double up;
};

template <typename Function>
Room room_within(const Function& terms, double lower, double upper, const CandidatePoint& point,
                 double tolerance) {
  return {std::min(0.0, -point.excess(terms, lower, tolerance)),
          std::max(0.0, -point.excess(terms, upper, tolerance))};
}

/// Of a variable off its bound and a function off zero, moves the one that is relatively nearer.
void make_complementary(const Pair& pair, const CandidatePoint& point, Column& column, double& function) {
  double& room = function > 0 ? column.lower : column.upper;
  const double function_size = point.size(pair.function.terms, pair.function.constant);
  if (function == 0 || room == 0) return;
  (std::abs(room) / point.magnitudes[pair.column] < std::abs(function) / function_size ? room : function) = 0;
}

void add_constraints(const Subproblem& subproblem, const CandidatePoint& point, Program& steps) {
  const std::vector<int> pairs_of = subproblem.program.pair_counts();
  const double degenerate = degeneracy_tolerance(subproblem.program, point);
  for (int index = 0; index < count(subproblem.origin); ++index) {
    Column column = subproblem.program.columns[index];
    const Room room = room_within(SparseVector{{index, 1}}, column.lower, column.upper, point,
                                  pairs_of[index] > 0 ? degenerate : tolerance::kCheck);
    steps.add({column.name, column.level, room.down, room.up, column.step});
  }
  for (const Row& row : subproblem.program.rows) {
    const Room room = room_within(row, row.lower, row.upper, point, tolerance::kCheck);
    SparseVector slopes = subproblem.own(derivative_of(row, subproblem.program, point.values));
    std::vector<Product> products = row.products;
    std::erase_if(products,
                  [&subproblem](const Product& product) { return subproblem.is_parameter(product.second); });
    steps.rows.push_back({row.name, row.level, std::move(slopes), room.down, room.up, std::move(products)});
  }
  for (const Pair& pair : subproblem.program.pairs) {
    Affine function{subproblem.own(pair.function.terms),
                    point.excess(pair.function.terms, -pair.function.constant, degenerate)};
    Column& column = steps.columns[pair.column];
    make_complementary(pair, point, column, function.constant);
    if (subproblem.is_parameter(pair.column)) {
      steps.rows.push_back({pair.name, pair.level, function.terms,
                            column.upper == 0 ? -kInfinity : -function.constant,
                            column.lower == 0 ? kInfinity : -function.constant});
    } else {
      steps.pairs.push_back({pair.name, pair.level, pair.column, function});
    }
  }
  steps.columns.resize(subproblem.own_columns);
}

/// By own column: the largest term of the objective's derivative, or 0 for a column of a level above.
std::vector<double> slope_sizes(const Subproblem& subproblem, int level, const CandidatePoint& point) {
  const std::vector<Affine> derivatives =
      gradient(subproblem.program.objectives[level], count(subproblem.origin));
  std::vector<double> sizes(subproblem.own_columns);
  for (int column = 0; column < subproblem.own_columns; ++column) {
    if (subproblem.program.columns[column].level < level) continue;
    sizes[column] = point.size(derivatives[column].terms, derivatives[column].constant);
  }
  return sizes;
}

/// The objective, as a minimisation in h, divided by the size of its terms.
Objective objective_in_steps(const Subproblem& subproblem, int level, const CandidatePoint& point) {
  const Objective& objective = subproblem.program.objectives[level];
  const std::vector<Affine> derivatives = gradient(objective, count(subproblem.origin));
  Objective result;
  for (int column = 0; column < subproblem.own_columns; ++column) {
    if (subproblem.program.columns[column].level < level) continue;
    const auto& [terms, constant] = derivatives[column];
    const double slope = point.excess(terms, -constant, kDegenerate);
    if (slope != 0) result.linear.terms.push_back({column, slope});
  }
  const double size = objective_size(subproblem, level, point);
  if (size == 0) return {};
  result.linear.terms = scaled(result.linear.terms, 1 / size);
  for (const auto& [first, second, value] : objective.products) {
    if (!subproblem.is_parameter(second)) {
      result.products.push_back({first, second, objective.sign() * value / size});
    }
  }
  return result;
}

}  // namespace

SparseVector derivative_of(const Row& row, const Program& program, const std::vector<double>& values) {
  const auto value_of = [&](int column) {
    return program.columns[column].is_integer() ? std::round(values[column]) : values[column];
  };
  SparseVector slopes = row.terms;
  for (const auto& [first, second, value] : row.products) {
    append(slopes, {{first, value_of(second)}, {second, value_of(first)}}, value);
  }
  compress(slopes);
  return slopes;
}

double objective_size(const Subproblem& subproblem, int level, const CandidatePoint& point) {
  const std::vector<double> slopes = slope_sizes(subproblem, level, point);
  double size = 0;
  for (int column = 0; column < count(slopes); ++column) {
    size = std::max(size, slopes[column] * point.magnitudes[column]);
  }
  return size;
}

std::vector<double> long_reach(const Subproblem& subproblem, int level, const CandidatePoint& point) {
  const double size = objective_size(subproblem, level, point);
  std::vector<double> reach = slope_sizes(subproblem, level, point);
  for (double& entry : reach) entry = entry > 0 ? size / entry : kInfinity;
  for (const auto& [first, second, value] : subproblem.program.objectives[level].products) {
    if (first != second || subproblem.is_parameter(first)) continue;
    reach[first] = std::min(reach[first], std::sqrt(size / std::abs(value)));
  }
  for (int column = 0; column < count(reach); ++column) {
    reach[column] = std::max(reach[column], point.magnitudes[column]);
  }
  return reach;
}

Program step_program(const Subproblem& subproblem, int level, const CandidatePoint& point,
                     const std::vector<double>& reach) {
  Program steps;
  add_constraints(subproblem, point, steps);
  for (Column& column : steps.columns) column.level -= level;
  for (Row& row : steps.rows) row.level -= level;
  for (Pair& pair : steps.pairs) pair.level -= level;

  steps.objectives.clear();
  for (int next = level; next < subproblem.program.levels(); ++next) {
    steps.objectives.push_back(objective_in_steps(subproblem, next, point));
  }
  steps.objectives[kLeader].products.clear();
  if (!subproblem.program.objectives[level].products.empty()) {
    for (int column = 0; column < subproblem.own_columns; ++column) {
      if (std::isinf(reach[column])) continue;
      steps.rows.push_back({"", kLeader, {{column, 1}}, -reach[column], reach[column]});
    }
  }
  return steps;
}

}  // namespace biperp
