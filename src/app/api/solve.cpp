#include "biperp/solve.hpp"

#include "app/api/checkpoint_manager.hpp"
#include "app/api/conclusion.hpp"
#include "app/api/context.hpp"
#include "app/api/description.hpp"
#include "app/api/option_settings.hpp"
#include "app/api/rounding_noise.hpp"
#include "app/api/solve_with.hpp"
#include "app/api/wider_rows.hpp"
#include "model/validation.hpp"

namespace biperp {
namespace {

Reformulation validate_and_reformulate(const Program& program, const SolveContext& context,
                                       const SolveSettings& settings) {
  TimedCall phase(settings.statistics, StatisticsGroup::phase, "reformulation");
  validate(program);
  Reformulation reformulation = reformulate(program, context, settings.techniques, settings.statistics);
  phase.succeed_if(true);
  return reformulation;
}

/// The steps from a model to its checked result. Whatever throws, the result holds what is known by then.
void solve_and_check(const Program& program, const Options& options, const SolveContext& context,
                     SolveSettings settings, Result& result) {
  const Reformulation reformulation = validate_and_reformulate(program, context, settings);
  if (options.on_start) {
    settings.on_start = [&](const TransformedProblem& transformed) {
      options.on_start(description_of(program, reformulation, transformed, context));
    };
  }
  UncheckedResult unchecked = optimize(reformulation, context, settings);
  if (unchecked.status == Status::infeasible && !reformulation.blocks.empty()) {
    if (std::optional<UncheckedResult> second = solve_with_wider_rows(program, options, context, settings)) {
      second->nodes += unchecked.nodes;
      unchecked = std::move(*second);
    }
  }
  result.nodes = unchecked.nodes;
  if (unchecked.status != Status::numerical_trouble) result.bound = unchecked.bound;

  TimedCall phase(settings.statistics, StatisticsGroup::phase, "check");
  result = conclude(program, unchecked, context, options.gap);
  phase.succeed_if(result.status == unchecked.status);
}

}  // namespace

Result solve(const Model& model, const Options& options) { return solve_with({}, model, options); }

Result solve_with(const Adjustment& adjust, const Model& model, const Options& options) {
  const Program& program = model.program();
  const SolveContext context = start(options);
  warn_about(program, options);
  SolveSettings settings;
  Statistics statistics;
  std::optional<CheckpointManager> checkpoints;
  Result result;
  const bool is_complete = context.stop.completes([&] {
    settings = settings_of(model, options);
    if (options.stats) settings.statistics = &statistics;
    if (adjust) adjust(settings);
    checkpoints.emplace(model, options, context, settings);
    const Stop::Scope scope(context.stop);
    solve_and_check(program, options, context, settings, result);
  });
  if (!is_complete) result.status = context.stop.status();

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
  context.stop.completes([&] { result.statistics = statistics.rows(); });
  result.seconds = context.stop.seconds();
  return result;
}

}  // namespace biperp
