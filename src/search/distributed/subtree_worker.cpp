#include "search/distributed/subtree_worker.hpp"

#include <algorithm>
#include <utility>

#include "search/tree/node_queue.hpp"

namespace biperp::search {
namespace {

/// One turn of the heuristics can outlast a shorter task, which therefore only walks from new best points.
constexpr double kSecondsForHeuristics = 5;

SearchSettings settings_with(const Techniques& techniques) {
  SearchSettings settings;
  settings.techniques = techniques;
  return settings;
}

}  // namespace

SubtreeWorker::SubtreeWorker(const Problem& problem, const Techniques& techniques,
                             const SolveContext& context)
    : problem_(problem),
      settings_(settings_with(techniques)),
      forms_(problem.relaxation, problem.steps),
      worker_(problem, forms_, context, settings_, incumbent_),
      scheduler_(problem, forms_, worker_, incumbent_, settings_) {}

NodeBatch SubtreeWorker::search(const NodeBatch& batch, double seconds) {
  const Stop slice(seconds, nullptr);
  if (std::exchange(is_new_, false)) incumbent_ = batch.incumbent;
  incumbent_.learn_from(batch.incumbent);
  InitialNodes nothing;
  nothing.bounds.clear();
  NodeQueue queue(problem_, nothing, incumbent_);
  queue.give_back({}, unwrap(batch, problem_, forms_), incumbent_);

  int budget = 1;
  while (const auto node = queue.take(incumbent_)) {
    const DiveReport report = worker_.dive(*node, budget, kTreeSearch);
    queue.give_back({&*node, 1}, report, incumbent_);
    if (slice.due()) break;
    if (settings_.techniques.has(Technique::heuristics) && queue.has_work()) {
      scheduler_.run(seconds >= kSecondsForHeuristics ? report.relaxed : Point(), queue.state().bound);
    }
    budget = longer_dive(budget);
  }
  return wrap(queue.summary(), incumbent_, problem_, forms_);
}

}  // namespace biperp::search
