#include "solve/known_point.hpp"

#include <utility>

#include "search/node/debug_solution.hpp"

namespace biperp {
namespace {

/// The point has only passed the check, so it may be off by that much.
constexpr double kSlack = 10 * tolerance::kCheck;

}  // namespace

KnownPoint::KnownPoint(std::vector<double> values, double objective, double size)
    : values_(std::move(values)), greatest_bound_(objective + kSlack * size) {}

search::Point KnownPoint::completed(const presolve::PresolvedProgram& reduced,
                                    const TransformedProblem& transformed, search::SearchSettings settings,
                                    const SolveContext& context) const {
  const std::unique_ptr<search::Problem> problem =
      transformed.problem(Techniques::without_rewriting(), context);
  for (int original = 0; original < count(values_); ++original) {
    const int column = reduced.place_of(original);
    if (column < 0) continue;
    const double value = values_[original] / transformed.units.columns[column];
    const double margin = tolerance::relative(kSlack, value);
    problem->literals.push_back(search::at_least(search::form_of(column), value - margin));
    problem->literals.push_back(search::at_most(search::form_of(column), value + margin));
  }
  settings.observer = nullptr;
  settings.techniques = settings.techniques.without(Technique::propagation);
  search::LinearForms forms(problem->relaxation, problem->steps);
  const search::SearchResult near = search::minimize(*problem, forms, context, settings);
  check_bound(near.bound, "presolve or the reformulation");
  return near.status == Status::unbounded ? search::Point() : near.point;
}

void KnownPoint::check_bound(double bound, const char* step) const {
  if (bound > greatest_bound_) throw search::PointLost(step);
}

}  // namespace biperp
