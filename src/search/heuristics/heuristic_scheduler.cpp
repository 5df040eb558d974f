#include "search/heuristics/heuristic_scheduler.hpp"

#include "search/heuristics/neighbourhoods.hpp"

namespace biperp::search {
namespace {

constexpr int kTurnsBeforeRoot = 2;

/// Of all pivots. Walking gets more, since it starts only from a new best point and often finds another.
constexpr double kHeuristicShare = 0.1;
constexpr double kWalkingShare = 0.5;
constexpr double kFreeWalkingPivots = 5000;

}  // namespace

HeuristicScheduler::HeuristicScheduler(const Problem& problem, const LinearForms& forms, TreeWorker& worker,
                                       const Incumbent& incumbent, const SearchSettings& settings)
    : problem_(problem),
      forms_(forms),
      worker_(worker),
      incumbent_(incumbent),
      statistics_(settings.statistics) {
  for (const auto& heuristic : problem.heuristics) {
    if (heuristic->is_local_search()) {
      local_search_ = heuristic.get();
    } else {
      in_turn_.push_back(heuristic.get());
    }
  }
}

void HeuristicScheduler::run(const Point& relaxed, double bound) {
  polish(bound);
  if (relaxed.base.empty()) return;
  const int heuristics = count(in_turn_);
  for (int turns = heuristics; turns > 0 && bound < incumbent_.cutoff(); --turns) {
    const bool is_first_turn = offers_++ < heuristics;
    const bool is_due = pivots_ <= kHeuristicShare * static_cast<double>(worker_.pivots());
    if (!is_due && (incumbent_.has_point() || !is_first_turn)) return;
    take_turn(*in_turn_[next_heuristic_], relaxed);
    next_heuristic_ = (next_heuristic_ + 1) % heuristics;
    polish(bound);
  }
}

void HeuristicScheduler::run_before_root() {
  for (Heuristic* heuristic : in_turn_) {
    for (int turn = 0; turn < kTurnsBeforeRoot && !heuristic->needs_relaxation() && !incumbent_.has_point();
         ++turn) {
      take_turn(*heuristic, {});
    }
  }
  pivots_ = 0;
}

void HeuristicScheduler::take_turn(Heuristic& heuristic, const Point& relaxed) {
  TimedCall call(statistics_, StatisticsGroup::heuristic, heuristic.name());
  const std::int64_t before = heuristic.pivots();
  const auto region = heuristic.propose(relaxed, incumbent_.best, forms_);
  pivots_ += static_cast<double>(heuristic.pivots() - before);
  call.succeed_if(region && explore(*region, heuristic.name()));
}

// Walks from a new best point to better pieces beside it. From a poor point in a large problem that could go
// on for longer than the whole search, so it pauses.
void HeuristicScheduler::polish(double bound) {
  if (local_search_ != nullptr) return search_locally(*local_search_, bound);
  while (!problem_.pairs.empty() && bound < incumbent_.cutoff() && incumbent_.value < polished_value_ &&
         pivots_ <= kFreeWalkingPivots + kWalkingShare * static_cast<double>(worker_.pivots())) {
    polished_value_ = incumbent_.value - incumbent_.objective_tolerance.tie(incumbent_.value);
    TimedCall call(statistics_, StatisticsGroup::heuristic, "walk");
    call.succeed_if(explore(adjacent_pieces(problem_, forms_, incumbent_.best), "walk"));
  }
}

// It has a share of its own, and may overdraw that for as long as it finds better points.
void HeuristicScheduler::search_locally(Heuristic& heuristic, double bound) {
  while (incumbent_.has_point() && bound < incumbent_.cutoff()) {
    const bool is_new = incumbent_.value < polished_value_;
    const double allowed =
        kWalkingShare * static_cast<double>(worker_.pivots()) + (is_new ? kFreeWalkingPivots : 0);
    if (static_cast<double>(heuristic.pivots()) >= allowed) return;
    polished_value_ = incumbent_.value - incumbent_.objective_tolerance.tie(incumbent_.value);
    const double of_others = pivots_;
    take_turn(heuristic, incumbent_.best);
    pivots_ = of_others;
  }
}

bool HeuristicScheduler::explore(const std::vector<Literal>& region, const std::string& finder) {
  const double value = incumbent_.value;
  const std::int64_t before = worker_.pivots();
  worker_.dive({region, -kInfinity}, kNodesForRegion, finder);
  pivots_ += static_cast<double>(worker_.pivots() - before);
  return incumbent_.value < value;
}

}  // namespace biperp::search
