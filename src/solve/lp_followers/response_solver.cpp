#include "solve/lp_followers/response_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp {
namespace {

/// Of a number that is not negative.
Magnitude magnitude_of(double value, double terms, double share) {
  if (value <= std::min(share * terms, tolerance::kFeasible)) return Magnitude::zero;
  return value > tolerance::around(tolerance::kZero, terms) ? Magnitude::positive : Magnitude::unclear;
}

/// A row whose terms are all rounding error has nothing else to be measured against.
constexpr double kLeastPrimalTerms = tolerance::kRounding / tolerance::kBackward;

}  // namespace

void FollowerOptimum::add_faces(const LinearFollower& follower,
                                std::vector<search::Literal>& literals) const {
  for (int index = 0; index < count(follower.sides); ++index) {
    if (multipliers[index] == Magnitude::positive) literals.push_back(follower.sides[index].is_tight);
    if (slacks[index] == Magnitude::positive) literals.push_back(follower.sides[index].has_no_multiplier);
  }
}

ResponseSolver::ResponseSolver(const LinearFollower& follower, const SolveContext& context)
    : follower_(follower),
      lp_(follower.program, context),
      has_varying_costs_(follower.has_parameters_in_costs()),
      cost_terms_(follower.program.cost.size()) {}

lp::LpStatus ResponseSolver::solve(std::span<const double> parameters, double weight) {
  if (has_varying_costs_) {
    std::vector<double> costs = follower_.program.cost;
    for (int column = 0; column < count(costs); ++column) {
      cost_terms_[column] = std::abs(costs[column] *= weight);
    }
    for (int index = 0; index < count(parameters); ++index) {
      for (const auto& [column, rate] : follower_.parameters[index].costs) {
        costs[column] += rate * parameters[index];
        cost_terms_[column] += std::abs(rate * parameters[index]);
      }
    }
    for (int column = 0; column < count(costs); ++column) {
      if (std::abs(costs[column]) <= tolerance::kBackward * cost_terms_[column]) costs[column] = 0;
    }
    lp_.set_cost(std::move(costs));
  }
  for (int index = 0; index < count(parameters); ++index) {
    const int variable = follower_.parameters[index].variable;
    if (variable >= 0) lp_.set_bounds(variable, parameters[index], parameters[index]);
  }
  for (const LinearFollower::Switch& each : follower_.switches) {
    const bool is_on = parameters[each.parameter] / each.on > 0.5;
    lp_.set_bounds(is_on ? each.difference : each.product, 0, 0);
    lp_.set_bounds(is_on ? each.product : each.difference, -kInfinity, kInfinity);
  }
  return lp_.solve(lp::ProofLevel::point);
}

// A column's value comes out of its rows, and a row's multiplier out of its columns.
void ResponseSolver::measure_terms() {
  const lp::LinearProgram& problem = lp_.problem();
  const int columns = problem.column_count();
  primal_terms_.assign(problem.variable_count(), kLeastPrimalTerms);
  dual_terms_.assign(problem.variable_count(), 0);
  for (int column = 0; column < columns; ++column) {
    primal_terms_[column] += std::abs(lp_.values()[column]);
    dual_terms_[column] = lp_.certificate().terms(column) + cost_terms_[column];
  }
  for (int row = 0; row < problem.row_count(); ++row) {
    const double terms = primal_terms_[columns + row] += size_of_terms(problem.rows[row], lp_.values());
    for (const auto& [column, value] : problem.rows[row]) {
      const double inverse = 1 / std::abs(value);
      primal_terms_[column] = std::max(primal_terms_[column], terms * inverse);
      dual_terms_[columns + row] = std::max(dual_terms_[columns + row], dual_terms_[column] * inverse);
    }
  }
}

std::optional<FollowerOptimum> ResponseSolver::classify(double share) {
  measure_terms();
  const lp::LinearProgram& problem = lp_.problem();
  FollowerOptimum optimum{lp_.values(), {}, {}};
  const auto slack = [&](int variable, double sign) {
    return sign * (optimum.values[variable] - (sign > 0 ? problem.lower : problem.upper)[variable]);
  };
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    const double multiplier = lp_.certificate().reduced_cost(variable);
    if (variable >= count(follower_.columns) && variable < problem.column_count()) {
      optimum.rates.push_back(multiplier);
    }
    const auto is_zero = [&](double value) {
      return magnitude_of(value, primal_terms_[variable], share) == Magnitude::zero;
    };
    const double violation = std::max({0.0, -slack(variable, 1), -slack(variable, -1)});
    if (!is_zero(violation)) return std::nullopt;
    const bool has_multiplier =
        magnitude_of(std::abs(multiplier), dual_terms_[variable], share) != Magnitude::zero;
    if (has_multiplier && !is_zero(slack(variable, multiplier > 0 ? 1 : -1))) return std::nullopt;
    const double term =
        variable < problem.column_count() ? problem.cost[variable] * optimum.values[variable] : 0;
    optimum.cost += term;
    optimum.cost_error += tolerance::kCancellation * std::abs(term) + 2 * std::abs(multiplier) * violation +
                          tolerance::kLastDigits * std::abs(multiplier) * primal_terms_[variable];
  }
  optimum.slacks.reserve(follower_.sides.size());
  optimum.multipliers.reserve(follower_.sides.size());
  for (const LinearFollower::Side& side : follower_.sides) {
    optimum.slacks.push_back(
        magnitude_of(slack(side.variable, side.sign), primal_terms_[side.variable], share));
    optimum.multipliers.push_back(magnitude_of(side.sign * lp_.certificate().reduced_cost(side.variable),
                                               dual_terms_[side.variable], share));
  }
  return optimum;
}

std::optional<FollowerOptimum> ResponseSolver::confirm() {
  std::optional<FollowerOptimum> optimum = classify(tolerance::kBackward);
  if (optimum) return optimum;
  // At a tie that only rounding has broken, higher precision can fail to settle on either side.
  optimum = classify(tolerance::kCancellation);
  if (lp_.solve(lp::ProofLevel::precise) != lp::LpStatus::optimal) return optimum;
  std::optional<FollowerOptimum> precise = classify(tolerance::kBackward);
  return precise ? precise : optimum;
}

}  // namespace biperp
