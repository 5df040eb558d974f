#include "solve/lp_followers/master_search.hpp"

#include <utility>

#include "solve/lp_followers/evaluation.hpp"
#include "solve/lp_followers/path_master.hpp"
#include "solve/lp_followers/tracing.hpp"

namespace biperp {
namespace {

/// Other threads join after this many nodes, and a better choice is evaluated at most once in so many.
constexpr int kMasterNodesAlone = 100;
constexpr int kNodesBetweenChoices = 300;

void search_master(const MasterProblem& master, const SearchTask& task, const BoundListener& listener) {
  // Its data is computed, so it must not tell points apart by their last digits. Half of the gap is left for
  // the point that the whole search finds.
  search::SearchSettings settings;
  settings.objective_tolerance = task.search_settings.objective_tolerance;
  settings.objective_tolerance.gap /= 2;
  settings.objective_tolerance.offset += master.constant();
  settings.confirms_points = false;
  settings.techniques = task.settings.techniques.without(Technique::propagation);
  search::Search search(master.problem(), task.context, settings);

  double evaluated = kInfinity;
  std::int64_t next_choice = kNodesBetweenChoices;
  const auto pass_on = [&](search::SearchResult state, bool is_last) {
    const bool has_new_choice = state.value < evaluated && (is_last || state.nodes >= next_choice);
    state.bound += master.constant();
    // Rounding may have made it infeasible, so that proves nothing.
    if (std::isfinite(state.bound)) listener.on_bound(state);
    if (!has_new_choice) return;
    const search::SearchResult best = search.result_so_far();
    evaluated = best.value;
    next_choice = state.nodes + kNodesBetweenChoices;
    listener.on_choice(master.choice_at(best.point.base));
  };
  pass_on(search.run({.node_limit = task.settings.node_limit,
                      .threads = task.settings.threads,
                      .nodes_alone = kMasterNodesAlone,
                      .observer = [&](const search::SearchResult& state) { pass_on(state, false); }}),
          true);
  task.context.stop.throw_if_due();
}

}  // namespace

void explore_choice(HookedSearch& whole, const std::vector<double>& choice, const std::string& finder) {
  const PluginContext plugin_context = whole.plugin_context();
  const LinearFollowerReader reader(plugin_context);
  const std::optional<Evaluator::Region> piece =
      Evaluator(plugin_context, reader.read(reader.blocks())).best_response(choice);
  if (piece) whole.search().explore(*piece, finder);
}

bool bound_by_tracing(const PluginContext& plugin_context, const SearchTask& task,
                      const BoundListener& listener) {
  const Trace trace = trace_followers(plugin_context, task.settings.threads);
  if (const auto* master = std::get_if<MasterProblem>(&trace)) search_master(*master, task, listener);
  if (const auto* best = std::get_if<TracedBound>(&trace)) {
    search::SearchResult state;
    state.bound = best->bound;
    listener.on_bound(state);
    if (!best->choice.empty()) listener.on_choice(best->choice);
  }
  return !std::holds_alternative<std::monostate>(trace);
}

bool bound_by_paths(const PluginContext& plugin_context, const SearchTask& task,
                    const BoundListener& listener) {
  const std::optional<MasterProblem> master = make_path_master(plugin_context);
  if (master) search_master(*master, task, listener);
  return master.has_value();
}

}  // namespace biperp
