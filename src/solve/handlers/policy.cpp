#include "solve/handlers/policy.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "math/lp/sparse_lu.hpp"

namespace biperp {
namespace {

void impose(const search::Literal& literal, lp::LinearProgram& problem) {
  double& lower = problem.lower[variable_of(literal.form)];
  double& upper = problem.upper[variable_of(literal.form)];
  (literal.is_upper ? upper : lower) = std::clamp(literal.value, lower, upper);
}

bool is_zero_or_one(const Column& column) { return column.is_binary() && column.upper == column.step; }

/// Solves  (the rows' own terms) * y = targets  for y, as functions. Returns nothing if that is singular.
std::optional<std::vector<Affine>> solve_for_functions(const std::vector<SparseVector>& rows,
                                                       const std::vector<Affine>& targets) {
  constexpr int kConstant = -1;
  const int size = count(rows);
  std::vector<SparseVector> columns(size);
  std::map<int, SparseVector> rights;  // By parameter.
  for (int k = 0; k < size; ++k) {
    for (const auto& [column, value] : rows[k]) columns[column].push_back({k, value});
    for (const auto& [parameter, value] : targets[k].terms) rights[parameter].push_back({k, value});
    rights[kConstant].push_back({k, targets[k].constant});
  }
  std::vector<const SparseVector*> basis;
  basis.reserve(size);
  for (const SparseVector& column : columns) basis.push_back(&column);
  const lp::SparseLu factors(size, basis);
  if (std::ranges::count(factors.column_at(), -1) > 0) return std::nullopt;

  std::vector<Affine> functions(size);
  for (const auto& [parameter, right] : rights) {
    const lp::PreciseVector solved = factors.solve(right);
    for (int position = 0; position < size; ++position) {
      const auto value = static_cast<double>(solved[position]);
      Affine& function = functions[factors.column_at()[position]];
      if (!std::isfinite(value)) return std::nullopt;
      if (parameter == kConstant) function.constant = value;
      if (parameter != kConstant && value != 0) function.terms.push_back({parameter, value});
    }
  }
  return functions;
}

}  // namespace

FollowerPiece::FollowerPiece(const Subproblem& subproblem, const FollowerCost& cost,
                             const search::Problem& follower, const search::LinearForms& forms,
                             const search::Point& response, const SolveContext& context)
    : subproblem_(subproblem), cost_(cost), context_(context), piece_(follower.relaxation) {
  for (const std::array<search::Literal, 2>& pair : follower.pairs) {
    const bool takes_first =
        response.meets(forms, pair[0], tolerance::kFeasible) || !response.meets(forms, pair[1]);
    impose(pair[takes_first ? 0 : 1], piece_);
  }
  for (int column = 0; column < subproblem.own_columns; ++column) {
    const double step = follower.steps[column];
    if (step > 0) integers_.push_back({column, step * std::round(response.base[column] / step)});
  }
}

// The LP in the follower's own columns.
lp::LinearProgram FollowerPiece::at(const std::vector<double>& values) const {
  lp::LinearProgram problem;
  const std::vector<double> costs = cost_.at(values);
  for (int column = 0; column < subproblem_.own_columns; ++column) {
    problem.add_column(piece_.lower[column], piece_.upper[column], costs[column]);
  }
  for (int row = 0; row < piece_.row_count(); ++row) {
    const int variable = piece_.column_count() + row;
    const double shift = dot(subproblem_.parametric(piece_.rows[row]), values);
    problem.add_row(subproblem_.own(piece_.rows[row]), piece_.lower[variable] - shift,
                    piece_.upper[variable] - shift);
  }
  return problem;
}

// Empty if there is none. The ray may move the integers: being rational, it passes through integer points
// without end.
std::vector<double> FollowerPiece::improving_ray(const std::vector<double>& values) const {
  lp::LinearProgram cone = at(values);
  const auto is_finite = [](double bound) { return std::isfinite(bound); };
  std::ranges::replace_if(cone.lower, is_finite, 0.0);
  std::ranges::replace_if(cone.upper, is_finite, 0.0);
  lp::Solver solver(std::move(cone), context_);
  // With prices, the ray's own numbers enter the clause.
  const lp::LpStatus status =
      solver.solve(cost_.has_prices() ? lp::ProofLevel::precise : lp::ProofLevel::point);
  return status == lp::LpStatus::unbounded ? solver.ray() : std::vector<double>();
}

FollowerPiece::AffinePolicy FollowerPiece::integer_policy(const std::vector<double>& values) const {
  AffinePolicy policy(piece_.column_count());
  for (int column = subproblem_.own_columns; column < count(policy); ++column) {
    policy[column].terms = {{column, 1}};
  }
  for (const auto& [column, value] : integers_) policy[column].constant = value;
  // A price times a flip would need a product column of its own.
  if (cost_.has_prices()) return policy;

  for (int row = 0; row < piece_.row_count(); ++row) {
    if (count(piece_.rows[row]) != 2) continue;
    const auto [own, own_weight] = piece_.rows[row][0];
    const auto [parameter, weight] = piece_.rows[row][1];
    const double step = column_at(own).step;
    if (step == 0 || !policy[own].terms.empty() || !subproblem_.is_parameter(parameter) ||
        !is_zero_or_one(column_at(parameter))) {
      continue;
    }

    // Where the parameter has flipped, the integer takes the nearest value that the row allows.
    const double now = values[parameter] > column_at(parameter).step / 2 ? column_at(parameter).step : 0;
    const double flipped = column_at(parameter).step - now;
    const int variable = piece_.column_count() + row;
    const double activity = own_weight * policy[own].constant + weight * flipped;
    const double needed =
        (std::clamp(activity, piece_.lower[variable], piece_.upper[variable]) - activity) / own_weight;
    const double change =
        std::copysign(step * std::ceil(std::abs(needed) / step - tolerance::kBackward), needed);
    const double slope = change / (flipped - now);
    if (slope != 0) policy[own] = {{{parameter, slope}}, policy[own].constant - slope * now};
  }
  return policy;
}

// Solves the constraints that are tight in the LP's basis for the continuous columns.
bool FollowerPiece::complete(AffinePolicy& policy, const lp::Solver& solver,
                             const std::vector<double>& values, TiedBounds tied_bounds) const {
  const int size = subproblem_.own_columns;
  const int parameters = piece_.column_count() - size;
  const std::vector<int> tight = solver.nonbasic();
  if (count(integers_) == size) return true;
  if (count(tight) != size) return false;

  std::vector<SparseVector> rows;
  std::vector<Affine> targets;
  for (int k = 0; k < size; ++k) {
    // The solver's LP has no columns for the parameters, so its rows have lower numbers.
    const int variable = tight[k] < size ? tight[k] : tight[k] + parameters;
    const SparseVector terms = piece_.terms_of(variable);
    const double activity = solver.values()[tight[k]] + dot(subproblem_.parametric(terms), values);
    const double lower = piece_.lower[variable];
    const double upper = piece_.upper[variable];
    const double bound = activity - lower < upper - activity ? lower : upper;
    const bool is_integer = variable < size && column_at(variable).is_integer();
    const bool is_zeroed = tied_bounds == TiedBounds::zeroed && solver.reduced_cost(tight[k]) == 0;
    rows.push_back(subproblem_.own(terms));
    targets.push_back(is_integer ? policy[variable]
                                 : Affine{scaled(subproblem_.parametric(terms), -1),
                                          std::isfinite(bound) && !is_zeroed ? bound : 0});
  }
  const std::optional<std::vector<Affine>> solution = solve_for_functions(rows, targets);
  for (int column = 0; column < size && solution; ++column) {
    if (!column_at(column).is_integer()) policy[column] = (*solution)[column];
  }
  return solution.has_value();
}

// Over the parameters' own bounds. `size` is that of the terms that gave the constant.
bool FollowerPiece::may_be_positive(const Affine& function, double size) const {
  double greatest = function.constant;
  for (const auto& [column, value] : function.terms) {
    const double term = value * (value > 0 ? column_at(column).upper : column_at(column).lower);
    greatest += term;
    size += std::abs(term);
  }
  return std::isinf(greatest) || greatest > tolerance::kLastDigits * size;
}

search::Literal FollowerPiece::nonnegative(Affine function, bool is_strict,
                                           search::LinearForms& forms) const {
  for (Entry& entry : function.terms) entry.index = subproblem_.origin[entry.index];
  compress(function.terms);
  return forms.nonnegative(function, is_strict);
}

std::optional<search::Clause> FollowerPiece::policy_clause(const std::vector<double>& values, bool is_precise,
                                                           search::LinearForms& forms) const {
  lp::LinearProgram problem = at(values);
  for (const auto& [column, value] : integers_) problem.lower[column] = problem.upper[column] = value;
  const std::vector<double> ray = improving_ray(values);
  if (!ray.empty()) std::ranges::fill(problem.cost, 0.0);
  lp::Solver solver(std::move(problem), context_);
  AffinePolicy policy = integer_policy(values);
  // The clause holds for any policy, but only an optimal one is sure to exclude a worse response.
  const lp::LpStatus status = solver.solve(is_precise ? lp::ProofLevel::precise : lp::ProofLevel::point);
  if (status != lp::LpStatus::optimal || !complete(policy, solver, values, TiedBounds::kept)) {
    return std::nullopt;
  }
  std::optional<search::Clause> clause = ways_to_break(policy, forms);
  std::optional<Affine> excess = ray.empty() ? cost_.excess_of(policy) : cost_.slope_along(ray);
  if (!clause || !excess) return std::nullopt;
  if (ray.empty()) excess->constant += saving_from_ties(policy, solver, values);
  if (!excess->terms.empty()) clause->push_back(forms.nonnegative(*excess));
  return clause;
}

// A reduced cost that the data's last digits leave of a zero can save much at a distant bound, as when a flow
// of 1e10 runs round a loop. The search's LPs take it for zero, so they could not match that saving, and
// would find the node empty.
double FollowerPiece::saving_from_ties(const AffinePolicy& policy, const lp::Solver& solver,
                                       const std::vector<double>& values) const {
  const std::vector<double>& costs = solver.problem().cost;
  AffinePolicy without = policy;
  if (!complete(without, solver, values, TiedBounds::zeroed)) return 0;
  double saving = 0;
  double size = 0;
  for (int column = 0; column < subproblem_.own_columns; ++column) {
    saving += costs[column] * (without[column].constant - policy[column].constant);
    size +=
        std::abs(costs[column]) * (std::abs(without[column].constant) + std::abs(policy[column].constant));
  }
  return saving > tolerance::kLastDigits * size ? saving : 0;
}

// Nothing if the policy is never feasible.
std::optional<search::Clause> FollowerPiece::ways_to_break(const AffinePolicy& policy,
                                                           search::LinearForms& forms) const {
  std::vector<double> constants;
  for (const Affine& function : policy) constants.push_back(function.constant);
  search::Clause clause;
  for (int variable = 0; variable < piece_.variable_count(); ++variable) {
    const SparseVector terms = piece_.terms_of(variable);
    const Affine activity = combine(policy, terms, tolerance::kLastDigits);
    const double size = size_of_terms(terms, constants);
    for (const double side : {-1.0, 1.0}) {
      const double bound = (side < 0 ? piece_.lower : piece_.upper)[variable];
      Affine excess{scaled(activity.terms, side), side * (activity.constant - bound)};
      if (std::isinf(bound) || !may_be_positive(excess, size)) continue;
      if (excess.terms.empty()) return std::nullopt;
      if (std::abs(excess.constant) <= tolerance::kLastDigits * size) excess.constant = 0;
      clause.push_back(nonnegative(excess, true, forms));
    }
  }
  return clause;
}

}  // namespace biperp
