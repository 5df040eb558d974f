#include "app/markets/market.hpp"

#include <fmt/format.h>

#include <cmath>

#include "biperp/error.hpp"

namespace biperp::markets {

Levies levies_of(const Market& market, const Regulation& regulation) {
  if (!(regulation.cap >= 0)) {
    throw Error(fmt::format("the cap is {}, but must be 0 or more", regulation.cap));
  }
  if (!(regulation.cleanup_cost >= 0) || std::isinf(regulation.cleanup_cost)) {
    throw Error(
        fmt::format("the cleanup cost is {}, but must be finite, and 0 or more", regulation.cleanup_cost));
  }
  if (regulation.policy == Policy::origin && !market.is_spatial()) {
    throw Error("the policy 'origin' needs a transport network");
  }

  Levies levies;
  if (regulation.policy == Policy::uniform) levies.names = {"emissions"};
  std::vector<int> levy_of_node(market.nodes.size(), -1);
  for (const Activity& activity : market.activities) {
    if (regulation.policy == Policy::uniform) {
      levies.of_activity.push_back({0, activity.emissions});
      continue;
    }
    int& levy = levy_of_node[activity.nodes.front()];
    if (regulation.policy == Policy::each || levy < 0) {
      levy = count(levies.names);
      levies.names.push_back(regulation.policy == Policy::each ? activity.name
                                                               : market.nodes[activity.nodes.front()].name);
    }
    levies.of_activity.push_back({levy, 1});
  }
  return levies;
}

MarketOutcome outcome_of(const Market& market, const Regulation& regulation, std::vector<double> levels,
                         std::vector<double> quantities) {
  const Levies levies = levies_of(market, regulation);
  MarketOutcome outcome{
      std::move(levels), std::move(quantities), {}, std::vector<double>(market.nodes.size())};
  for (int index = 0; index < count(market.activities); ++index) {
    const Activity& activity = market.activities[index];
    const double quantity = outcome.quantities[index];
    outcome.charges.push_back(levies.charge(index, outcome.levels));
    for (const int node : activity.nodes) outcome.totals[node] += quantity;
    outcome.quantity += quantity;
    outcome.renewable += activity.is_renewable ? quantity : 0;
    outcome.emissions += activity.emissions * quantity;
    outcome.revenue += outcome.charges.back() * quantity;
    outcome.regulator_objective += (activity.value - regulation.cleanup_cost * activity.emissions) * quantity;
    outcome.operator_objective += activity.operator_cost * quantity;
  }
  return outcome;
}

double margin(const Market& market, const MarketOutcome& outcome, int activity) {
  const Activity& found = market.activities[activity];
  double earned = -found.cost - found.own_slope * outcome.quantities[activity];
  for (const int node : found.nodes) {
    earned -= market.nodes[node].side() * market.nodes[node].price(outcome.totals[node]);
  }
  return earned;
}

}  // namespace biperp::markets
