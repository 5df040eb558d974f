#include "search/node/separation.hpp"

#include <utility>

namespace biperp::search {

Separation::Separation(const Problem& problem, Domain& domain, const SearchSettings& settings, CutPool pool)
    : problem_(problem),
      domain_(domain),
      pool_(std::move(pool)),
      uses_pool_(settings.techniques.has(Technique::cut_pool)),
      pool_counter_(settings.counter(Technique::cut_pool)) {
  for (const auto& separator : problem.separators) {
    counters_.push_back(counter_in(settings.statistics, StatisticsGroup::separator, separator->name()));
  }
}

bool Separation::add_from_pool(const Point& point) {
  if (pool_.size() == 0 || point.kind != Point::Kind::exact) return false;
  TimedCall call(pool_counter_);
  std::vector<Cut> cuts = pool_.separate(point.base);
  for (Cut& cut : cuts) domain_.add_cut(std::move(cut), "the cut pool");
  return call.succeed_if(!cuts.empty());
}

bool Separation::add_from_separators(const Point& point) {
  // All the separators see the same LP, so the cuts wait until the last has run.
  std::vector<std::vector<Cut>> cuts(problem_.separators.size());
  bool has_any = false;
  for (int index = 0; index < count(cuts); ++index) {
    TimedCall call(counters_[index]);
    problem_.separators[index]->separate(point, domain_, cuts[index]);
    has_any |= call.succeed_if(!cuts[index].empty());
  }
  for (int index = 0; index < count(cuts); ++index) {
    add(std::move(cuts[index]), "the separator '" + problem_.separators[index]->name() + "'");
  }
  return has_any;
}

void Separation::add(std::vector<Cut> cuts, const std::string& source) {
  for (Cut& cut : cuts) {
    if (uses_pool_ && cut.is_global) pool_.add(cut);
    domain_.add_cut(std::move(cut), source);
  }
}

}  // namespace biperp::search
