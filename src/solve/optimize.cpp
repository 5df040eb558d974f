#include "solve/optimize.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solve/component_search.hpp"
#include "solve/known_point.hpp"
#include "solve/missing_ranges.hpp"
#include "solve/root_phase.hpp"
#include "solve/unscaling.hpp"

namespace biperp {
namespace {

/// Rows with rounded data, such as shares of 0.3333333333 that must add up to 1, are meant to be feasible.
bool is_feasible_only_by_tolerance(const TransformedProblem& transformed, const SolveContext& context) {
  lp::LinearProgram relaxation = transformed.bare_problem().relaxation;
  std::ranges::fill(relaxation.cost, 0.0);
  for (int variable = 0; variable < relaxation.variable_count(); ++variable) {
    if (relaxation.lower[variable] > relaxation.upper[variable]) return false;
  }
  lp::Solver solver(std::move(relaxation), context);
  if (solver.solve() != lp::LpStatus::optimal) return false;
  std::vector<double> values = solver.values();
  const lp::LinearProgram& problem = solver.problem();
  return !lp::confirm_point_closely(problem, problem.lower, problem.upper, values) &&
         solver.solve(lp::ProofLevel::precise) == lp::LpStatus::infeasible;
}

search::SearchSettings search_settings(const TransformedProblem& transformed, const SolveSettings& settings) {
  const ObjectiveMap map(transformed);
  search::SearchSettings result;
  result.objective_tolerance = {settings.gap, -map.to_search(0), 1 / transformed.objective_unit,
                                settings.resolution};
  result.techniques = settings.techniques;
  if (settings.to_beat) result.ceiling = map.to_search(*settings.to_beat);
  result.confirms_points = settings.confirms_points;
  result.statistics = settings.statistics;
  return result;
}

SearchObserver progress_reporter(const TransformedProblem& transformed, const SolveContext& context,
                                 const SolveSettings& settings) {
  if (!settings.on_progress) return {};
  return [&, map = ObjectiveMap(transformed),
          reported = kInfinity](const search::SearchResult& state) mutable {
    const bool is_new = state.value < std::exchange(reported, state.value);
    settings.on_progress({context.stop.seconds(), state.nodes, state.open_nodes, map.from_search(state.bound),
                          map.from_search(state.value), is_new ? state.found_by : ""});
  };
}

class Optimizer {
 public:
  Optimizer(const Reformulation& reformulation, const SolveContext& context, const SolveSettings& settings)
      : reformulation_(reformulation), context_(context), settings_(settings) {}

  UncheckedResult run(bool may_split) {
    std::optional<SearchSnapshot> stored = stored_search(settings_);
    if (may_split && !stored) {
      if (std::optional<UncheckedResult> joined = search_components()) return std::move(*joined);
    }
    UncheckedResult result = resume_or_search(settings_, std::move(stored));
    // Tolerances do not give a follower a response. Its rows must be widened instead
    // (reformulate/rounded_rows.hpp).
    if (result.status != Status::infeasible || !settings_.confirms_points || !reformulation_.blocks.empty() ||
        !is_feasible_only_by_tolerance(transformed(), context_)) {
      return result;
    }
    SolveSettings lenient = settings_;
    lenient.confirms_points = false;
    lenient.search_name += " with tolerances";
    lenient.hooks.dispatch = {};  // Workers always confirm their points.
    return resume_or_search(lenient, stored_search(lenient));
  }

 private:
  /// A resumed search brings its own, so this is made only when it is needed.
  const TransformedProblem& transformed() {
    if (!transformed_) transformed_ = transform(reformulation_, settings_.techniques, settings_.statistics);
    return *transformed_;
  }

  void announce(const TransformedProblem& problem) {
    if (settings_.on_start && !std::exchange(has_announced_, true)) settings_.on_start(problem);
  }

  /// A value to beat and a known point are of the whole, and say nothing of a component.
  std::optional<UncheckedResult> search_components() {
    if (!settings_.techniques.has(Technique::components) || settings_.to_beat || !settings_.known.empty()) {
      return std::nullopt;
    }
    std::vector<Component> components;
    {
      TimedCall call(settings_.statistics, StatisticsGroup::reduction, name_of(Technique::components));
      components = split_into_components(reformulation_);
      if (!call.succeed_if(!components.empty())) return std::nullopt;
    }
    if (settings_.on_start) announce(transform(components.front().reformulation, settings_.techniques));
    return optimize_components(components, context_, settings_);
  }

  static std::optional<SearchSnapshot> stored_search(const SolveSettings& settings) {
    std::optional<SearchSnapshot> stored;
    if (settings.hooks.resume) stored = settings.hooks.resume(settings.search_name);
    // What a search has pruned by a lower ceiling would count now.
    if (stored &&
        stored->batch.incumbent.ceiling < search_settings(stored->input.transformed, settings).ceiling) {
      stored.reset();
    }
    return stored;
  }

  UncheckedResult resume_or_search(const SolveSettings& settings, std::optional<SearchSnapshot> stored) {
    const TransformedProblem& problem = stored ? stored->input.transformed : transformed();
    announce(problem);

    SearchTask task{problem, context_, settings, search_settings(problem, settings),
                    progress_reporter(problem, context_, settings)};
    std::optional<KnownPoint> known;
    if (!settings.known.empty()) {
      const double value = evaluate(reformulation_.model_objective, settings.known);
      known.emplace(settings.known, ObjectiveMap(problem).to_search(value),
                    std::max(1.0, std::abs(value)) / problem.objective_unit);
      if (!stored) task.search_settings.known = known->completed(problem, task.search_settings, context_);
    }
    const search::SearchResult result =
        stored ? resume_tree(task, stored->input.techniques, std::move(stored->batch))
               : solve_root_and_tree(task);
    if (known) known->check_bound(result.bound, "the choice of regions or bounds");
    UncheckedResult restored = restore(problem, result);
    if (result.status == Status::numerical_trouble || (!is_definite(result.status) && !restored.bound)) {
      restored.trouble = describe_missing_ranges(problem, context_);
    }
    return restored;
  }

  const Reformulation& reformulation_;
  const SolveContext& context_;
  const SolveSettings& settings_;
  std::optional<TransformedProblem> transformed_;
  bool has_announced_ = false;
};

}  // namespace

UncheckedResult optimize(const Reformulation& reformulation, const SolveContext& context,
                         const SolveSettings& settings) {
  try {
    return Optimizer(reformulation, context, settings).run(true);
  } catch (const search::PointLost& lost) {
    UncheckedResult result;
    result.trouble = std::string("the known point was lost by ") + lost.what();
    return result;
  }
}

UncheckedResult optimize_whole(const Reformulation& reformulation, const SolveContext& context,
                               const SolveSettings& settings) {
  return Optimizer(reformulation, context, settings).run(false);
}

}  // namespace biperp
