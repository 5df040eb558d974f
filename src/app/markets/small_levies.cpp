#include "app/markets/small_levies.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::markets {

MarketOutcome with_small_levies(const Market& market, const Regulation& regulation,
                                const MarketOutcome& outcome, double clearance) {
  const Levies levies = levies_of(market, regulation);
  std::vector<double> levels(levies.names.size(), 0.0);
  for (int index = 0; index < count(market.activities); ++index) {
    const auto [levy, weight] = levies.of_activity[index];
    const bool may_rise = outcome.quantities[index] < market.activities[index].capacity;
    const bool may_fall = outcome.quantities[index] > 0;
    if (regulation.aim == Aim::revenue && weight != 0 && may_fall) levels[levy] = outcome.levels[levy];
    // A lower levy draws an activity in, or if its weight is negative drives it out.
    if (weight == 0 || !(weight > 0 ? may_rise : may_fall)) continue;
    const double least = may_rise && may_fall
                             ? kInfinity
                             : margin(market, outcome, index) / weight + clearance / std::abs(weight);
    levels[levy] = std::max(levels[levy], std::min(least, outcome.levels[levy]));
  }
  return outcome_of(market, regulation, levels, outcome.quantities);
}

}  // namespace biperp::markets
