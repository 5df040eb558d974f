#include "solve/known_point.hpp"

#include <utility>

#include "search/node/debug_solution.hpp"
#include "solve/plugins.hpp"

namespace biperp {
namespace {

/// The point has only passed the check, so it may be off by that much.
constexpr double kSlack = 10 * tolerance::kCheck;

}  // namespace

KnownPoint::KnownPoint(std::vector<double> values, double objective, double size)
    : values_(std::move(values)), greatest_bound_(objective + kSlack * size) {}

search::Point KnownPoint::completed(const TransformedProblem& transformed, search::SearchSettings settings,
                                    const SolveContext& context) const {
  const std::unique_ptr<search::Problem> problem =
      make_search_problem(transformed, Techniques::without_rewriting(), context);
  for (int original = 0; original < count(values_); ++original) {
    const int column = transformed.postsolve.places[original];
    if (column < 0) continue;
    const double value = values_[original] / transformed.column_units[column];
    const double margin = tolerance::relative(kSlack, value);
    problem->literals.push_back(search::at_least(search::form_of(column), value - margin));
    problem->literals.push_back(search::at_most(search::form_of(column), value + margin));
  }
  settings.statistics = nullptr;
  settings.techniques = settings.techniques.without(Technique::propagation);
  const search::SearchResult near = search::Search(*problem, context, std::move(settings)).run();
  check_bound(near.bound, "presolve or the reformulation");
  return near.status == Status::unbounded ? search::Point() : near.point;
}

void KnownPoint::check_bound(double bound, const char* step) const {
  if (bound > greatest_bound_) throw search::PointLost(step);
}

}  // namespace biperp
