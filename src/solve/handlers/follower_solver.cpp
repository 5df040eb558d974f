#include "solve/handlers/follower_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/lp/milp.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

/// Our own search finishes a small MILP before HiGHS has set up. After this many nodes HiGHS takes over.
constexpr int kNodesBeforeHighs = 500;

search::Problem follower_problem(Program program) {
  program.objectives = {{}};
  return search_problem(program);
}

/// Adds t as the last column, and as the only one with a cost. Every row's number moves up by one.
int insert_t(search::Problem& problem, bool for_small_t) {
  const lp::LinearProgram old = std::exchange(problem.relaxation, {});
  lp::LinearProgram& lp = problem.relaxation;
  for (int column = 0; column < old.column_count(); ++column) {
    lp.add_column(old.lower[column], old.upper[column]);
  }
  const int t = for_small_t ? lp.add_column(0, 1, 1) : lp.add_column(0, kInfinity, -1);
  problem.steps.push_back(0);
  for (int row = 0; row < old.row_count(); ++row) {
    lp.add_row(old.rows[row], old.lower[t + row], old.upper[t + row]);
  }
  for (std::array<search::Literal, 2>& pair : problem.pairs) {
    for (search::Literal& side : pair) {
      if (variable_of(side.form) >= t) ++side.form;
    }
  }
  return t;
}

void erase_t(search::Point& point, int t) {
  for (std::vector<double>* values : {&point.base, &point.direction}) {
    if (!values->empty()) values->erase(values->begin() + t);
  }
}

}  // namespace

FollowerSolver::FollowerSolver(const Subproblem& subproblem, const FollowerCost& cost,
                               const SolveContext& context)
    : own_columns_(subproblem.own_columns),
      cost_(cost),
      context_(context),
      problem_(follower_problem(subproblem.program)) {
  // The parameters are given, whole or not.
  std::fill(problem_.steps.begin() + own_columns_, problem_.steps.end(), 0.0);
}

double FollowerSolver::to_beat(const std::vector<double>& values, bool are_precise) const {
  const double cost = dot(to_sparse(cost_.at(values)), values);
  if (are_precise) return cost - tolerance::relative(tolerance::kBackward, cost_.size_at(values));
  return cost - std::max(tolerance::kSaving, tolerance::around(tolerance::kSavedShare, cost));
}

search::Problem FollowerSolver::problem_with(std::vector<double> costs) const {
  search::Problem copy;
  copy.relaxation = problem_.relaxation;
  copy.relaxation.cost = std::move(costs);
  copy.pairs = problem_.pairs;
  copy.steps = problem_.steps;
  return copy;
}

search::SearchResult FollowerSolver::run(search::Search& search, const search::RunOptions& options) const {
  search::SearchResult result = search.run(options);
  context_.stop.throw_if_due();
  return result;
}

search::SearchResult FollowerSolver::best_response(const std::vector<double>& values, double ceiling) const {
  search::Problem problem = problem_with(cost_.at(values));
  for (int column = own_columns_; column < count(values); ++column) {
    problem.relaxation.lower[column] = problem.relaxation.upper[column] = values[column];
  }
  search::SearchSettings settings;
  settings.ceiling = ceiling;
  // Finer than to_beat(), since this optimum is what other responses are held against.
  settings.objective_tolerance.resolution = tolerance::kResponseTie;
  search::Search search(problem, context_, settings);
  if (!problem.pairs.empty()) return run(search);

  search::SearchResult result = run(search, {.node_limit = kNodesBeforeHighs});
  if (is_definite(result.status)) return result;
  const auto optimum = lp::solve_milp(problem.relaxation, problem.steps, context_.stop);
  // HiGHS is not believed if it misses a point that we know.
  if (!optimum || to_beat(*optimum) > result.value) return run(search);
  result.status = Status::optimal;
  result.point = {search::Point::Kind::exact, *optimum, {}};
  result.value = problem.objective(*optimum);
  return result;
}

// With t as one more column. On each piece the t at which it wins form an interval, so the search minimises
// t, or maximises it.
search::Problem FollowerSolver::problem_in_t(const std::vector<double>& costs,
                                             const std::vector<double>& base,
                                             const std::vector<double>& direction, bool for_small_t) const {
  search::Problem problem = problem_with(costs);
  const SparseVector terms_of_cost = to_sparse(costs);
  const int t = insert_t(problem, for_small_t);
  lp::LinearProgram& lp = problem.relaxation;
  const auto less_drift = [t](SparseVector terms, double rate) {
    if (std::abs(rate) > tolerance::kFeasible) terms.push_back({t, -rate});
    return terms;
  };
  for (int column = own_columns_; column < t; ++column) {
    lp.add_row(less_drift({{column, 1}}, direction[column]), base[column], base[column]);
  }
  const int cost =
      lp.add_row(less_drift(terms_of_cost, dot(terms_of_cost, direction)), -kInfinity, kInfinity);
  problem.literals = {search::above(search::form_of(t), 0),
                      search::below(search::form_of(cost), dot(terms_of_cost, base))};
  return problem;
}

FollowerSolver::Lasting FollowerSolver::lasting_response(const std::vector<double>& costs,
                                                         const std::vector<double>& base,
                                                         const std::vector<double>& direction,
                                                         bool for_small_t) const {
  search::SearchSettings settings;
  settings.confirms_points = false;
  if (for_small_t) settings.ceiling = tolerance::kZero;
  const search::Problem problem = problem_in_t(costs, base, direction, for_small_t);
  search::Search search(problem, context_, settings);
  const search::SearchResult result = run(search);
  const bool is_found =
      for_small_t ? result.status != Status::infeasible : result.status == Status::unbounded;
  // A piece may win by too little for a witness. Its limit names it as well, and then any t is worth a try.
  const bool has_witness = !result.point.base.empty();
  const search::Point& response = has_witness ? result.point : result.limit_point;
  if (result.status == Status::numerical_trouble || (is_found && response.base.empty())) {
    return {Lasting::Kind::unsure, {}};
  }
  if (!is_found) return {};

  const int t = count(base);
  Lasting lasting{Lasting::Kind::found, response, response.base[t] + (for_small_t && has_witness ? 0 : 1)};
  erase_t(lasting.response, t);
  return lasting;
}

}  // namespace biperp
