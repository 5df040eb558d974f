#include "search/distributed/borrower.hpp"

#include <algorithm>
#include <utility>

#include "search/tree/frontier.hpp"

namespace biperp::search {
namespace {

/// One turn of the heuristics can outlast a shorter task, which therefore only walks from new best points.
constexpr double kSecondsForHeuristics = 5;

Settings settings_with(const Techniques& techniques) {
  Settings settings;
  settings.techniques = techniques;
  return settings;
}

}  // namespace

Borrower::Borrower(const Problem& problem, const Techniques& techniques, const lp::Context& context)
    : problem_(problem),
      settings_(settings_with(techniques)),
      forms_(problem.relaxation, problem.steps),
      diver_(problem, forms_, context, settings_, standing_),
      scout_(problem, forms_, diver_, standing_) {}

Parcel Borrower::search(const Parcel& parcel, double seconds) {
  const Stop slice(seconds, nullptr);
  if (std::exchange(is_new_, false)) standing_ = parcel.standing;
  standing_.learn_from(parcel.standing);
  Cover nothing;
  nothing.bounds.clear();
  Frontier frontier(problem_, nothing, standing_);
  frontier.give_back({}, unwrap(parcel, problem_, forms_), standing_);

  int budget = 1;
  while (const auto node = frontier.take(standing_)) {
    const Diver::Report report = diver_.dive(*node, budget, "search");
    frontier.give_back({&*node, 1}, report, standing_);
    if (slice.due()) break;
    if (settings_.techniques.has(Technique::heuristics) && frontier.has_work()) {
      scout_.run(seconds >= kSecondsForHeuristics ? report.relaxed : Point(), frontier.state().bound);
    }
    budget = longer_dive(budget);
  }
  return wrap(frontier.summary(), standing_, problem_, forms_);
}

}  // namespace biperp::search
