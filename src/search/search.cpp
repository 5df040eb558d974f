#include "search/search.hpp"

#include <system_error>
#include <utility>

#include "search/distributed/node_dispatcher.hpp"

namespace biperp::search {
namespace {

Incumbent no_incumbent(const Problem& problem, const LinearForms& forms, const SearchSettings& settings) {
  Incumbent incumbent;
  incumbent.objective_tolerance = settings.objective_tolerance;
  incumbent.ceiling = settings.ceiling;
  incumbent.step = forms.step_of(to_sparse(problem.relaxation.cost));
  return incumbent;
}

}  // namespace

Search::Search(const Problem& problem, const SolveContext& context, SearchSettings settings)
    : problem_(problem),
      context_(context),
      settings_(std::move(settings)),
      forms_(problem.relaxation, problem.steps),
      incumbent_(no_incumbent(problem, forms_, settings_)),
      queue_(problem, settings_.initial_nodes, incumbent_) {}

void Search::inherit(const Search& earlier, const std::function<int(int)>& variable_here) {
  inherited_ = earlier.learnt();
  for (Clause& clause : inherited_.clauses) {
    for (Literal& literal : clause) {
      literal.form = earlier.forms_.is_in_relaxation(literal.form)
                         ? form_of(variable_here(variable_of(literal.form)))
                         : forms_.index_of(earlier.forms_.terms(literal.form));
    }
  }
}

void Search::restore(NodeBatch snapshot) { queue_.restore(std::move(snapshot), forms_); }

void Search::offer(Point point, std::string found_by) {
  Incumbent offered;
  offered.value = problem_.objective(point.base);
  offered.best = std::move(point);
  offered.found_by = std::move(found_by);
  queue_.share(offered);
}

SearchResult Search::run(const RunOptions& options) {
  if (is_stopped_) throw Stopped();
  try {
    queue_.reopen();
    prepare_first_worker();
    run_root_heuristics();
    run_first_worker(options);
  } catch (...) {
    was_cut_short_ = true;
    queue_.close(std::current_exception());
  }
  context_.stop.completes([this] { queue_.share(incumbent_); });
  for (std::thread& helper : helpers_) helper.join();
  helpers_.clear();
  return conclude(options);
}

void Search::prepare_first_worker() {
  queue_.share(incumbent_);
  if (worker_ && !was_cut_short_) return;
  worker_.emplace(problem_, forms_, context_, settings_, incumbent_, learnt());
  scheduler_.emplace(problem_, forms_, *worker_, incumbent_, settings_);
  was_cut_short_ = false;
  dive_budget_ = 1;
}

// With a point to beat, the root's probes can settle many pairs.
void Search::run_root_heuristics() {
  if (!settings_.techniques.has(Technique::heuristics) || problem_.pairs.empty() || has_seen_root_) return;
  const bool has_given_point = incumbent_.has_point() && !has_sought_first_point_;
  find_first_point();
  if (!has_given_point && queue_.has_work() && !(problem_.relaxator && incumbent_.has_point())) {
    const auto [relaxed, bound] = worker_->look_at_root();
    scheduler_->run(relaxed, bound);
  }
  has_seen_root_ = true;
}

void Search::between_runs(const std::function<void()>& work) {
  if (is_stopped_) throw Stopped();
  prepare_first_worker();
  was_cut_short_ = true;
  work();
  was_cut_short_ = false;
  queue_.share(incumbent_);
}

void Search::find_first_point() {
  if (!settings_.techniques.has(Technique::heuristics) || std::exchange(has_sought_first_point_, true)) {
    return;
  }
  between_runs([this] { scheduler_->run_before_root(); });
}

void Search::explore(const std::vector<Literal>& region, const std::string& finder) {
  between_runs([&] { scheduler_->explore(region, finder); });
}

void Search::run_first_worker(const RunOptions& options) {
  bool awaits_dispatch = static_cast<bool>(options.dispatch);
  bool awaits_helpers = options.threads > 1;
  while (const auto node = queue_.take(incumbent_)) {
    const DiveReport dive = worker_->dive(*node, dive_budget_, kTreeSearch);
    queue_.give_back({&*node, 1}, dive, incumbent_);
    dive_budget_ = longer_dive(dive_budget_);
    const SearchResult state = report(options);
    if (!queue_.has_work()) continue;

    if (settings_.techniques.has(Technique::heuristics)) scheduler_->run(dive.relaxed, state.bound);
    queue_.share(incumbent_);
    if (state.nodes >= options.node_limit) return;
    if (awaits_dispatch) {
      awaits_dispatch = context_.stop.seconds() < options.seconds_alone || !queue_.has_work();
      if (!awaits_dispatch) dispatch(options);
    } else if (state.nodes >= options.nodes_alone && std::exchange(awaits_helpers, false)) {
      start_helpers(options.threads);
    }
  }
}

void Search::run_helper(LinearForms forms, Incumbent incumbent, LearntState learnt) noexcept {
  const Stop::Scope scope(context_.stop);
  try {
    TreeWorker worker(problem_, forms, context_, settings_, incumbent, std::move(learnt));
    for (int budget = 1; const auto node = queue_.take(incumbent); budget = longer_dive(budget)) {
      queue_.give_back({&*node, 1}, worker.dive(*node, budget, kTreeSearch), incumbent);
    }
  } catch (...) {
    queue_.close(std::current_exception());
  }
  context_.stop.completes([&] { queue_.share(incumbent); });
}

void Search::start_helpers(int threads) {
  try {
    while (count(helpers_) + 1 < threads) {
      helpers_.emplace_back(&Search::run_helper, this, forms_, incumbent_, learnt());
    }
  } catch (const std::system_error&) {
    // The system has no more threads to give, and the search needs none of them.
  }
}

void Search::dispatch(const RunOptions& options) {
  NodeDispatcher dispatcher(problem_, queue_, forms_, incumbent_, [&] { report(options); });
  options.dispatch(dispatcher);
  dispatcher.recall_all();
}

SearchResult Search::report(const RunOptions& options) {
  SearchResult state = queue_.state();
  if (options.observer) options.observer(state);
  if (options.keep) options.keep([this] { return queue_.snapshot(forms_); }, false);
  return state;
}

SearchResult Search::conclude(const RunOptions& options) {
  is_stopped_ = !context_.stop.completes([this] { queue_.rethrow_failure(); });
  if (options.keep) {
    context_.stop.completes([&] { options.keep([this] { return queue_.snapshot(forms_); }, true); });
  }
  if (is_stopped_) {
    queue_.shed();
    return queue_.conclude(context_.stop.status());
  }
  if (!queue_.has_work()) return queue_.conclude(std::nullopt);
  SearchResult paused = result_so_far();
  queue_.list_open(paused);
  return paused;
}

}  // namespace biperp::search
