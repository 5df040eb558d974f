#include "search/search.hpp"

#include <algorithm>
#include <system_error>
#include <thread>
#include <utility>

#include "search/distributed/node_dispatcher.hpp"
#include "search/heuristics/heuristic_scheduler.hpp"
#include "search/tree/node_queue.hpp"

namespace biperp::search {
namespace {

class Search {
 public:
  Search(const Problem& problem, const SolveContext& context, const SearchSettings& settings,
         const Incumbent& incumbent)
      : problem_(problem),
        context_(context),
        settings_(settings),
        queue_(problem, settings.initial_nodes, incumbent) {}

  SearchResult run(LinearForms& forms, Incumbent incumbent) {
    if (settings_.resumed != nullptr) queue_.restore(std::move(*settings_.resumed), forms);
    queue_.share(incumbent);
    work(forms, incumbent, true);
    for (std::thread& helper : helpers_) helper.join();
    const bool is_complete = context_.stop.completes([this] { queue_.rethrow_failure(); });
    context_.stop.completes([&] { offer_snapshot(forms, true); });
    if (is_complete) return queue_.conclude(std::nullopt);
    const bool is_due = context_.stop.due();
    if (is_due) queue_.shed();
    SearchResult result = queue_.conclude(context_.stop.status());
    if (!is_due) queue_.list_open(result);
    return result;
  }

 private:
  /// One thread's part. The first also runs the heuristics, reports, and calls for help.
  void work(LinearForms& forms, Incumbent& incumbent, bool is_first) noexcept {
    try {
      TreeWorker worker(problem_, forms, context_, settings_, incumbent);
      HeuristicScheduler scheduler(problem_, forms, worker, incumbent);
      // With a point to beat, the root's probes can settle many pairs.
      if (is_first && settings_.techniques.has(Technique::heuristics) && !incumbent.has_point() &&
          !problem_.pairs.empty()) {
        const auto [relaxed, bound] = worker.look_at_root();
        scheduler.run(relaxed, bound);
      }
      int budget = 1;
      while (const auto node = queue_.take(incumbent)) {
        const TreeWorker::Report report = worker.dive(*node, budget, "search");
        queue_.give_back({&*node, 1}, report, incumbent);
        budget = longer_dive(budget);
        if (is_first) lead(forms, scheduler, report.relaxed, incumbent);
      }
    } catch (...) {
      queue_.close(std::current_exception());
    }
    context_.stop.completes([&] { queue_.share(incumbent); });
  }

  void offer_snapshot(LinearForms& forms, bool is_last) const {
    if (settings_.keep) settings_.keep([&] { return queue_.snapshot(forms); }, is_last);
  }

  SearchResult report(LinearForms& forms) const {
    SearchResult state = queue_.state();
    if (settings_.observer) settings_.observer(state);
    offer_snapshot(forms, false);
    return state;
  }

  void lead(LinearForms& forms, HeuristicScheduler& scheduler, const Point& relaxed, Incumbent& incumbent) {
    const SearchResult state = report(forms);
    if (!queue_.has_work()) return;
    if (settings_.techniques.has(Technique::heuristics)) scheduler.run(relaxed, state.bound);
    queue_.share(incumbent);
    if (state.nodes >= settings_.node_limit && queue_.has_work()) throw Stopped();
    if (settings_.dispatch && !has_dispatched_) return dispatch_if_due(forms, incumbent);
    if (state.nodes >= settings_.nodes_alone && !std::exchange(has_called_, true)) {
      call_helpers(forms, incumbent);
    }
  }

  void call_helpers(const LinearForms& forms, const Incumbent& incumbent) {
    try {
      while (count(helpers_) + 1 < settings_.threads) {
        helpers_.emplace_back([this, own = forms, best = incumbent]() mutable {
          const Stop::Scope scope(context_.stop);
          work(own, best, false);
        });
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give, and the search needs none of them.
    }
  }

  void dispatch_if_due(LinearForms& forms, Incumbent& incumbent) {
    if (context_.stop.seconds() < settings_.seconds_alone || !queue_.has_work()) return;
    has_dispatched_ = true;
    NodeDispatcher dispatcher(problem_, queue_, forms, incumbent, [&] { report(forms); });
    settings_.dispatch(dispatcher);
    dispatcher.recall_all();
  }

  const Problem& problem_;
  const SolveContext& context_;
  const SearchSettings& settings_;
  NodeQueue queue_;
  std::vector<std::thread> helpers_;
  bool has_dispatched_ = false;
  bool has_called_ = false;
};

}  // namespace

SearchResult minimize(const Problem& problem, LinearForms& forms, const SolveContext& context,
                      const SearchSettings& settings) {
  Incumbent incumbent;
  incumbent.objective_tolerance = settings.objective_tolerance;
  incumbent.ceiling = settings.ceiling;
  incumbent.step = forms.step_of(to_sparse(problem.relaxation.cost));
  if (!settings.incumbent.base.empty()) {
    incumbent.best = settings.incumbent;
    incumbent.value = problem.objective(settings.incumbent.base);
  }
  Search search(problem, context, settings, incumbent);
  return search.run(forms, std::move(incumbent));
}

}  // namespace biperp::search
