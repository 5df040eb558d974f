#include "app/api/conclusion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"
#include "verify/check/check_point.hpp"
#include "verify/check/leader_choices.hpp"

namespace biperp {
namespace {

/// With `not_attained`, the point must be this near the bound, relative to its objective.
constexpr double kFurthestFromLimit = 1e-2;

void doubt(Result& result, const std::string& message) {
  result.status = Status::numerical_trouble;
  result.message = message;
  result.bound.reset();
}

/// A ray that moves an integer has no points to check, and is taken on the search's word.
bool ray_holds(const Program& program, const UncheckedResult& answer, const SolveContext& context) {
  return answer.far_points.empty() || std::ranges::any_of(answer.far_points, [&](std::vector<double> far) {
           far.resize(program.columns.size());
           return check_point(program, far, context).accepted;
         });
}

/// Gives the result the search's point, if the model as given accepts it.
void adopt_point(const Program& program, std::vector<double> values, SolveContext context, Result& result) {
  values.resize(program.columns.size());
  const Status cause = context.stop.status();
  const bool is_late = context.stop.due();
  if (is_late) context.stop = Stop::grace();
  const CheckResult verdict = check_point(program, values, context);
  if (!verdict.violations.empty()) {
    const Violation& first = verdict.violations.front();
    doubt(result, fmt::format("the best point fails the final check at {}: {}", first.place, first.cause));
    return;
  }
  if (!verdict.accepted && !context.stop.due()) {
    doubt(result, "the final check could not solve a lower level's problem accurately");
    return;
  }
  // Out of time, a feasible point that the search's own handlers accepted is kept, but nothing is claimed.
  if (!verdict.accepted && is_definite(result.status)) {
    result.status = is_late ? cause : context.stop.status();
  }
  for (const Objective& objective : program.objectives) {
    result.level_objectives.push_back(evaluate(objective, values) + 0.0);
  }
  result.objective = result.level_objectives[kLeader];
  result.values = std::move(values);
}

/// The work that each of the leader's choices gets. It is enough for an LP of some thousands of variables.
constexpr double kChoiceBudget = 2e8;

/// If time runs out here, the search's proof stands.
void question_infeasibility(const Program& program, const SolveContext& context, Result& result) {
  std::optional<std::vector<double>> point;
  context.stop.completes([&] { point = try_leader_choices(program, kChoiceBudget, context); });
  if (!point) return;
  doubt(result, "the search found no feasible point, but a direct trial of the leader's choices did");
  adopt_point(program, std::move(*point), context, result);
}

void reconcile_bound(const Program& program, double gap, Result& result) {
  if (!result.objective || !result.bound) return;
  const double size = std::max(1.0, std::abs(*result.objective));
  const double distance = program.objectives[kLeader].sign() * (*result.objective - *result.bound);
  if (result.status == Status::optimal && std::abs(distance) > std::max(gap, tolerance::kZero) * size) {
    doubt(result, "rounding error keeps the best point and the bound further apart than the gap");
  } else if (result.status == Status::not_attained && distance > kFurthestFromLimit * size) {
    doubt(result, "the bound seems to be a limit of feasible points, but none near it could be confirmed");
  } else if (distance < 0 || (result.status == Status::optimal && distance > gap * size)) {
    result.bound = result.objective;
  }
}

}  // namespace

Result conclude(const Program& program, const UncheckedResult& answer, const SolveContext& context,
                double gap) {
  Result result;
  result.status = answer.status;
  result.nodes = answer.nodes;
  if (answer.status != Status::infeasible && answer.status != Status::numerical_trouble) {
    result.bound = answer.bound;
  }
  result.message = answer.trouble;
  if (answer.status == Status::numerical_trouble && answer.trouble.empty()) {
    result.message = "part of the search could not be settled accurately";
  }

  if (answer.status == Status::unbounded) {
    if (ray_holds(program, answer, context)) return result;
    if (context.stop.due()) {
      result.status = context.stop.status();
    } else {
      doubt(result, "the search found a ray that the final check does not confirm");
    }
  } else if (!answer.values.empty() || (answer.status == Status::optimal && program.columns.empty())) {
    adopt_point(program, answer.values, context, result);
    reconcile_bound(program, gap, result);
    if (result.status == Status::not_attained) {
      result.limit.assign(answer.limit.begin(), answer.limit.begin() + count(result.values));
    }
  } else if (answer.status == Status::infeasible) {
    question_infeasibility(program, context, result);
  } else if (answer.status == Status::not_attained) {
    doubt(result, "the bound seems to be a limit of feasible points, but none could be confirmed");
  }
  return result;
}

}  // namespace biperp
