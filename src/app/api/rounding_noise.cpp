#include "app/api/rounding_noise.hpp"

#include <algorithm>
#include <utility>

#include "app/api/conclusion.hpp"
#include "biperp/error.hpp"
#include "reformulate/scaling/noise.hpp"

namespace biperp {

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
  TimedCall phase(settings.statistics, StatisticsGroup::phase, "without-noise");
  settings.search_name += " without noise";
  settings.hooks.dispatch = {};
  settings.on_start = {};
  settings.on_progress = {};
  std::optional<Reformulation> reformulation;
  try {
    reformulation = reformulate(*cleaned, context, settings.techniques);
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
  return phase.succeed_if(true);
}

}  // namespace biperp
