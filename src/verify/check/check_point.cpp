#include "verify/check/check_point.hpp"

#include <fmt/format.h>

#include "model/validation.hpp"
#include "reformulate/levels/systems.hpp"
#include "solve/optimize.hpp"
#include "verify/check/feasibility.hpp"
#include "verify/check/step_program.hpp"

namespace biperp {
namespace {

/// The check stays clear of the techniques that rewrite a program, so that it is a second opinion on them.
UncheckedResult best_step(const Program& steps, const SolveContext& context) {
  SolveSettings settings;
  settings.gap = tolerance::kCheck;
  settings.to_beat = -tolerance::kCheck;
  settings.techniques = Techniques::without_rewriting();
  // The point's own errors must not break the ties of a level further down.
  settings.confirms_points = steps.levels() == 1;
  UncheckedResult answer;
  answer.status = Status::infeasible;
  if (steps.objectives[kLeader].linear.terms.empty()) return answer;
  const Stop::Scope scope(context.stop);
  if (!context.stop.completes(
          [&] { answer = optimize(reformulate(steps, context, settings.techniques), context, settings); })) {
    answer.status = context.stop.status();
  }
  return answer;
}

/// The best point on the segment from the values along a step that starts downhill.
std::vector<double> after_step(const Objective& objective, const std::vector<double>& values,
                               const std::vector<double>& step) {
  const auto at = [&](double t) {
    std::vector<double> moved = values;
    for (int column = 0; column < count(step); ++column) moved[column] += t * step[column];
    return moved;
  };
  if (objective.products.empty()) return at(1);
  const auto cost = [&](double t) { return objective.sign() * evaluate(objective, at(t)); };
  const double curvature = cost(1) + cost(-1) - 2 * cost(0);
  const double descent = (cost(-1) - cost(1)) / 2;
  return at(curvature > descent && descent > 0 ? descent / curvature : 1);
}

/// Whether the objective is linear in the part's own columns, over a set that need not be convex. A better
/// response can then be far from any that is nearly as good.
bool needs_steps_of_any_length(const Subproblem& subproblem, int level) {
  const Program& program = subproblem.program;
  const auto is_own = [&subproblem](const Product& product) {
    return !subproblem.is_parameter(product.second);
  };
  if (std::ranges::any_of(program.objectives[level].products, is_own)) return false;
  return level + 1 < program.levels() ||
         std::ranges::any_of(std::span(program.columns).first(subproblem.own_columns), &Column::is_integer) ||
         classify_pairs(subproblem).kind == lcp::MatrixClass::Kind::general;
}

/// A quadratic objective is first tried within the point's magnitudes. One of those can be far too small to
/// show a gain, so a long step follows. That counts only if its true gain, curvature included, does.
UncheckedResult improving_step(const Subproblem& subproblem, int level, const CandidatePoint& point,
                               const SolveContext& context) {
  const Objective& objective = subproblem.program.objectives[level];
  if (!objective.products.empty() && needs_steps_of_any_length(subproblem, level)) {
    return best_step(step_program(subproblem, level, point, std::vector(point.values.size(), kInfinity)),
                     context);
  }
  UncheckedResult near = best_step(step_program(subproblem, level, point, point.magnitudes), context);
  if (near.status != Status::infeasible || objective.products.empty()) return near;

  const std::vector<double> reach = long_reach(subproblem, level, point);
  UncheckedResult far = best_step(step_program(subproblem, level, point, reach), context);
  if (far.values.empty()) return context.stop.due() ? far : near;
  far.values.resize(subproblem.own_columns);
  const std::vector<double> moved = after_step(objective, point.values, far.values);
  const double gain = objective.sign() * (evaluate(objective, point.values) - evaluate(objective, moved));
  return gain > tolerance::kCheck * objective_size(subproblem, level, point) ? far : near;
}

/// Returns whether the level is known to have no better response. Adds any that it finds to the result.
bool is_best_response(const Program& program, int level, const CandidatePoint& point,
                      const SolveContext& context, CheckResult& result) {
  bool is_best = true;
  SubproblemExtractor extractor(program);
  for (const Part& part : independent_parts(program, level)) {
    if (context.stop.due()) return false;
    const Subproblem subproblem = extractor(part);
    const CandidatePoint local{subproblem.gather(point.values), subproblem.gather(point.magnitudes)};
    UncheckedResult answer = improving_step(subproblem, level, local, context);
    is_best &= answer.status == Status::infeasible;
    if (answer.values.empty()) continue;

    const std::string place =
        fmt::format("the {} (its part with {})", level_name(level), name_some(program, part.columns));
    if (answer.status == Status::unbounded) {
      result.violations.push_back(
          {place, "its objective improves without end, so it has no best response", kInfinity});
      continue;
    }
    answer.values.resize(subproblem.own_columns);
    const Objective& objective = subproblem.program.objectives[level];
    const std::vector<double> better = after_step(objective, local.values, answer.values);
    const double gain = std::abs(evaluate(objective, better) - evaluate(objective, local.values));
    result.violations.push_back(
        {place, fmt::format("it has a response that is better by {:.6g}", gain), gain});
    if (result.better_response.empty()) result.better_response = point.values;
    for (int column = 0; column < subproblem.own_columns; ++column) {
      result.better_response[part.columns[column]] = better[column];
    }
  }
  return is_best;
}

/// Multipliers are optimal if the follower, charged them in place of their rows, still makes the same choice.
Program with_rows_priced(Program program, const std::vector<double>& values) {
  Objective& objective = program.objectives[kFollower];
  for (int dual = 0; dual < count(program.columns); ++dual) {
    if (program.columns[dual].dual_of < 0) continue;
    Row& row = program.rows[program.columns[dual].dual_of];
    for (const auto& [column, value] : derivative_of(row, program, values)) {
      objective.products.push_back({dual, column, -value});
    }
    row.level = kLeader;
  }
  compress(objective.products);
  return program;
}

}  // namespace

CheckResult check_point(const Program& program, const std::vector<double>& values,
                        const SolveContext& context) {
  // Feasibility is always judged, however late it is.
  const Stop never;
  const Stop::Scope scope(never);
  const CandidatePoint point = CandidatePoint::of(program, values);
  CheckResult result;
  result.violations = infeasibilities(program, point);
  result.accepted = result.violations.empty();
  for (int level = program.levels() - 1; level > kLeader && result.accepted; --level) {
    result.accepted = is_best_response(program, level, point, context, result);
  }
  if (result.accepted && program.has_duals()) {
    CheckResult priced;
    result.accepted = is_best_response(with_rows_priced(program, values), kFollower, point, context, priced);
    for (const Violation& violation : priced.violations) {
      result.violations.push_back(
          {violation.place, "the dual() values are not optimal multipliers of its rows", violation.amount});
    }
  }
  return result;
}

}  // namespace biperp
