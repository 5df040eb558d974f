#include "math/util/statistics.hpp"

#include <array>

namespace biperp {

Counter& Statistics::counter(StatisticsGroup group, std::string_view name) {
  const std::lock_guard lock(mutex_);
  auto place = counters_.begin();
  for (; place != counters_.end() && place->group <= group; ++place) {
    if (place->group == group && place->name == name) return *place;
  }
  Counter& added = *counters_.emplace(place);
  added.group = group;
  added.name = name;
  return added;
}

std::vector<Statistic> Statistics::rows() const {
  constexpr std::array kGroups{"phase", "reduction", "root", "node", "handler", "separator", "heuristic"};
  const std::lock_guard lock(mutex_);
  std::vector<Statistic> rows;
  for (const Counter& counter : counters_) {
    if (counter.calls == 0) continue;
    rows.push_back({kGroups.at(static_cast<int>(counter.group)), counter.name, counter.calls,
                    counter.successes, 1e-9 * static_cast<double>(counter.nanoseconds)});
  }
  return rows;
}

}  // namespace biperp
