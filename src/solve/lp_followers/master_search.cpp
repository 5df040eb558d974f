#include "solve/lp_followers/master_search.hpp"

#include <utility>

#include "solve/lp_followers/evaluation.hpp"

namespace biperp {
namespace {

/// Other threads join after this many nodes, and a better choice is evaluated at most once in so many.
constexpr int kMasterNodesAlone = 100;
constexpr int kNodesBetweenChoices = 300;

}  // namespace

void explore_choice(HookedSearch& whole, const std::vector<double>& choice, const std::string& finder) {
  const PluginContext plugin_context = whole.plugin_context();
  const LinearFollowerReader reader(plugin_context);
  const std::optional<Evaluator::Region> piece =
      Evaluator(plugin_context, reader.read(reader.blocks())).best_response(choice);
  if (piece) whole.search().explore(*piece, finder);
}

void search_master(const MasterProblem& master, const SearchTask& task, const SearchObserver& on_bound,
                   const std::function<void(const std::vector<double>&)>& on_choice) {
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
    if (std::isfinite(state.bound)) on_bound(state);
    if (!has_new_choice) return;
    const search::SearchResult best = search.result_so_far();
    evaluated = best.value;
    next_choice = state.nodes + kNodesBetweenChoices;
    on_choice(master.choice_at(best.point.base));
  };
  pass_on(search.run({.node_limit = task.settings.node_limit,
                      .threads = task.settings.threads,
                      .nodes_alone = kMasterNodesAlone,
                      .observer = [&](const search::SearchResult& state) { pass_on(state, false); }}),
          true);
}

}  // namespace biperp
