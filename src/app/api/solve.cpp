#include "biperp/solve.hpp"

#include <cmath>

#include "app/api/checkpoint_manager.hpp"
#include "app/api/conclusion.hpp"
#include "app/api/context.hpp"
#include "app/api/description.hpp"
#include "app/api/solve_settings.hpp"
#include "app/api/solve_with.hpp"
#include "math/util/tolerances.hpp"
#include "model/validation.hpp"
#include "reformulate/scaling/noise.hpp"

namespace biperp {
namespace {

/// A number such as 1e-17 can settle a tie, or cut off a point that the check accepts. So the model is solved
/// without such numbers too. Returns whether that gave a better checked point, which then replaces the
/// result.
bool improve_without_noise(const Program& program, const SolveContext& context, SolveSettings settings,
                           Result& result) {
  const bool has_failed = result.status == Status::numerical_trouble || result.status == Status::infeasible;
  if (!has_failed && !(is_definite(result.status) && result.objective && program.levels() > 1)) return false;
  const std::optional<Program> cleaned = without_rounding_noise(program);
  if (!cleaned) return false;
  if (!has_failed) {
    const double margin = tolerance::relative(std::max(settings.gap, tolerance::kCheck), *result.objective);
    settings.to_beat = *result.objective - program.objectives[kLeader].sign() * margin;
  }
  settings.hooks = {};
  settings.on_progress = {};
  std::optional<Reformulation> reformulation;
  try {
    reformulation = reformulate(*cleaned, context);
  } catch (const Error&) {
    return false;  // The tiny numbers are what puts the model in a class that is solved.
  }
  const UncheckedResult answer = optimize(*reformulation, context, settings);
  result.nodes += answer.nodes;
  if (!is_definite(answer.status) || answer.values.empty() ||
      !is_negligible_at(program, *cleaned, answer.values)) {
    return false;
  }
  Result second = conclude(program, answer, context, settings.gap);
  if (!is_definite(second.status)) return false;
  second.nodes = result.nodes;
  result = std::move(second);
  return true;
}

}  // namespace

Result solve(const Model& model, const Options& options) { return solve_with({}, model, options); }

Result solve_with(const Adjustment& adjust, const Model& model, const Options& options) {
  const Program& program = model.program();
  const SolveContext context = start(options);
  warn_about(program, options);
  SolveSettings settings;
  std::optional<CheckpointManager> checkpoints;
  std::optional<UncheckedResult> answer;
  Result result;
  const bool is_complete = context.stop.completes([&] {
    settings = settings_of(model, options);
    if (adjust) adjust(settings);
    checkpoints.emplace(model, options, settings.hooks);
    if (settings.hooks.resumed) settings.techniques = settings.hooks.resumed->input.techniques;
    const Stop::Scope scope(context.stop);
    validate(program);
    const Reformulation reformulation = reformulate(program, context);
    if (options.on_start)
      options.on_start(description_of(program, reformulation, settings.techniques, context));
    answer = optimize(reformulation, context, settings);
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
    if (settings.known.empty() && improve_without_noise(program, context, settings, result) &&
        options.on_warning) {
      options.on_warning(
          "the model has numbers below 1e-14 of those beside them, and they change the answer; they were "
          "taken for rounding errors of zero");
    }
  });
  result.seconds = context.stop.seconds();
  return result;
}

}  // namespace biperp
