#include "biperp/solve.hpp"

#include "api/conclusion.hpp"
#include "api/context.hpp"
#include "api/description.hpp"
#include "api/goal.hpp"
#include "api/keeper.hpp"
#include "api/solve_with.hpp"
#include "plan/validation.hpp"

namespace biperp {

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
  result.seconds = context.stop.seconds();
  return result;
}

}  // namespace biperp
