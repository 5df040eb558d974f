#include "search/search.hpp"

#include <algorithm>
#include <system_error>
#include <thread>
#include <utility>

#include "search/distributed/lender.hpp"
#include "search/heuristics/scout.hpp"
#include "search/tree/frontier.hpp"

namespace biperp::search {
namespace {

class Search {
 public:
  Search(const Problem& problem, const lp::Context& context, const Settings& settings,
         const Standing& standing)
      : problem_(problem),
        context_(context),
        settings_(settings),
        frontier_(problem, settings.cover, standing) {}

  Outcome run(Forms& forms, Standing standing) {
    if (settings_.resumed != nullptr) frontier_.restore(std::move(*settings_.resumed), forms);
    frontier_.share(standing);
    work(forms, standing, true);
    for (std::thread& helper : helpers_) helper.join();
    const bool is_complete = context_.stop.completes([this] { frontier_.rethrow_failure(); });
    context_.stop.completes([&] { offer_snapshot(forms, true); });
    if (is_complete) return frontier_.conclude(std::nullopt);
    const bool is_due = context_.stop.due();
    if (is_due) frontier_.shed();
    Outcome outcome = frontier_.conclude(context_.stop.status());
    if (!is_due) frontier_.list_open(outcome);
    return outcome;
  }

 private:
  /// One thread's part. The first also runs the heuristics, reports, and calls for help.
  void work(Forms& forms, Standing& standing, bool is_first) noexcept {
    try {
      Diver diver(problem_, forms, context_, settings_, standing);
      Scout scout(problem_, forms, diver, standing);
      // With a point to beat, the root's probes can settle many pairs.
      if (is_first && settings_.techniques.has(Technique::heuristics) && !standing.has_point() &&
          !problem_.pairs.empty()) {
        const auto [relaxed, bound] = diver.look_at_root();
        scout.run(relaxed, bound);
      }
      int budget = 1;
      while (const auto node = frontier_.take(standing)) {
        const Diver::Report report = diver.dive(*node, budget, "search");
        frontier_.give_back({&*node, 1}, report, standing);
        budget = longer_dive(budget);
        if (is_first) lead(forms, scout, report.relaxed, standing);
      }
    } catch (...) {
      frontier_.close(std::current_exception());
    }
    context_.stop.completes([&] { frontier_.share(standing); });
  }

  void offer_snapshot(Forms& forms, bool is_last) const {
    if (settings_.keep) settings_.keep([&] { return frontier_.snapshot(forms); }, is_last);
  }

  Outcome report(Forms& forms) const {
    Outcome state = frontier_.state();
    if (settings_.observer) settings_.observer(state);
    offer_snapshot(forms, false);
    return state;
  }

  void lead(Forms& forms, Scout& scout, const Point& relaxed, Standing& standing) {
    const Outcome state = report(forms);
    if (!frontier_.has_work()) return;
    if (settings_.techniques.has(Technique::heuristics)) scout.run(relaxed, state.bound);
    frontier_.share(standing);
    if (state.nodes >= settings_.node_limit && frontier_.has_work()) throw Stopped();
    if (settings_.lend && !has_lent_) return lend_if_due(forms, standing);
    if (state.nodes >= settings_.nodes_alone && !std::exchange(has_called_, true)) {
      call_helpers(forms, standing);
    }
  }

  void call_helpers(const Forms& forms, const Standing& standing) {
    try {
      while (count(helpers_) + 1 < settings_.threads) {
        helpers_.emplace_back([this, own = forms, best = standing]() mutable {
          const Stop::Scope scope(context_.stop);
          work(own, best, false);
        });
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give, and the search needs none of them.
    }
  }

  void lend_if_due(Forms& forms, Standing& standing) {
    if (context_.stop.seconds() < settings_.seconds_alone || !frontier_.has_work()) return;
    has_lent_ = true;
    Lender lender(problem_, frontier_, forms, standing, [&] { report(forms); });
    settings_.lend(lender);
    lender.recall_all();
  }

  const Problem& problem_;
  const lp::Context& context_;
  const Settings& settings_;
  Frontier frontier_;
  std::vector<std::thread> helpers_;
  bool has_lent_ = false;
  bool has_called_ = false;
};

}  // namespace

Outcome minimize(const Problem& problem, Forms& forms, const lp::Context& context, const Settings& settings) {
  Standing standing;
  standing.yardstick = settings.yardstick;
  standing.ceiling = settings.ceiling;
  standing.step = forms.step_of(to_sparse(problem.relaxation.cost));
  if (!settings.incumbent.base.empty()) {
    standing.best = settings.incumbent;
    standing.value = problem.objective(settings.incumbent.base);
  }
  Search search(problem, context, settings, standing);
  return search.run(forms, std::move(standing));
}

}  // namespace biperp::search
