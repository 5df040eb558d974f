#include "biperp/solve.hpp"

#include <cmath>

#include "app/api/conclusion.hpp"
#include "app/api/context.hpp"
#include "app/api/description.hpp"
#include "app/api/goal.hpp"
#include "app/api/keeper.hpp"
#include "app/api/solve_with.hpp"
#include "math/util/tolerances.hpp"
#include "model/validation.hpp"
#include "reformulate/scaling/noise.hpp"

namespace biperp {
namespace {

/// A number such as 1e-17 can settle a tie, or cut off a point that the check accepts. So the model is solved
/// without such numbers too. Returns whether that gave a better checked point, which then replaces the
/// result.
bool improve_without_noise(const Program& program, const lp::Context& context, Goal goal, Result& result) {
  const bool has_failed = result.status == Status::numerical_trouble || result.status == Status::infeasible;
  if (!has_failed && !(is_definite(result.status) && result.objective && program.levels() > 1)) return false;
  const std::optional<Program> cleaned = without_rounding_noise(program);
  if (!cleaned) return false;
  if (!has_failed) {
    const double margin = tolerance::relative(std::max(goal.gap, tolerance::kCheck), *result.objective);
    goal.to_beat = *result.objective - program.objectives[kLeader].sign() * margin;
  }
  goal.custody = {};
  goal.on_progress = {};
  std::optional<Plan> plan;
  try {
    plan = make_plan(*cleaned, context);
  } catch (const Error&) {
    return false;  // The tiny numbers are what puts the model in a class that is solved.
  }
  const Answer answer = optimize(*plan, context, goal);
  result.nodes += answer.nodes;
  if (!is_definite(answer.status) || answer.values.empty() ||
      !is_negligible_at(program, *cleaned, answer.values)) {
    return false;
  }
  Result second = conclude(program, answer, context, goal.gap);
  if (!is_definite(second.status)) return false;
  second.nodes = result.nodes;
  result = std::move(second);
  return true;
}

}  // namespace

Result solve(const Model& model, const Options& options) { return solve_with({}, model, options); }

Result solve_with(const Adjustment& adjust, const Model& model, const Options& options) {
  const Program& program = model.program();
  const lp::Context context = start(options);
  warn_about(program, options);
  Goal goal;
  std::optional<Keeper> keeper;
  std::optional<Answer> answer;
  Result result;
  const bool is_complete = context.stop.completes([&] {
    goal = goal_of(model, options);
    if (adjust) adjust(goal);
    keeper.emplace(model, options, goal.custody);
    if (goal.custody.resumed) goal.techniques = goal.custody.resumed->assignment.techniques;
    const Stop::Scope scope(context.stop);
    validate(program);
    const Plan plan = make_plan(program, context);
    if (options.on_start) options.on_start(description_of(program, plan, goal.techniques, context));
    answer = optimize(plan, context, goal);
    result = conclude(program, *answer, context, options.gap);
  });
  if (!is_complete) {
    result.status = context.stop.status();
    result.nodes = answer ? answer->nodes : 0;
    if (answer && answer->status != Status::numerical_trouble) result.bound = answer->bound;
  }
  // The first result stands if time runs out.
  context.stop.completes([&] {
    const Stop::Scope scope(context.stop);
    if (goal.known.empty() && improve_without_noise(program, context, goal, result) && options.on_warning) {
      options.on_warning(
          "the model has numbers below 1e-14 of those beside them, and they change the answer; they were "
          "taken for rounding errors of zero");
    }
  });
  result.seconds = context.stop.seconds();
  return result;
}

}  // namespace biperp
