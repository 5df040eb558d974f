#include "app/markets/market.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "biperp/error.hpp"

namespace biperp::markets {
namespace {

/// A node's surplus is the triangle between its curve and its price.
void add_welfare(const Market& market, const Regulation& regulation, MarketOutcome& outcome) {
  for (int index = 0; index < count(market.nodes); ++index) {
    const MarketNode& node = market.nodes[index];
    const double total = outcome.totals[index];
    (node.is_supply ? outcome.producer_surplus : outcome.consumer_surplus) += node.slope * total * total / 2;
  }
  for (int index = 0; index < count(market.activities); ++index) {
    const double quantity = outcome.quantities[index];
    // The margin allows for the activity's own effect on its price, which is no cost.
    const double markup = margin(market, outcome, index) + market.activities[index].own_slope * quantity;
    outcome.producer_surplus += (markup - outcome.charges[index]) * quantity;
  }
  outcome.damage = regulation.cleanup_cost * outcome.emissions;
  outcome.welfare = outcome.consumer_surplus + outcome.producer_surplus + outcome.revenue - outcome.damage;
}

}  // namespace

std::vector<std::string> notes_on(const Market& market, const Regulation& regulation) {
  std::vector<std::string> notes;
  if (regulation.aim == Aim::paper) return notes;
  if (std::ranges::any_of(market.activities, [](const Activity& it) { return it.value != 0; })) {
    notes.push_back(
        fmt::format("The {} is not used, since the objective is {}.",
                    market.is_spatial() ? "routes' column 'revenue'" : "firms' column 'value'",
                    regulation.aim == Aim::revenue ? "the revenue that the regulator collects" : "welfare"));
  }
  if (regulation.aim == Aim::revenue && regulation.cleanup_cost != Regulation().cleanup_cost) {
    notes.emplace_back(
        "The cleanup cost has no effect on the regulator's choice, only on the damage and welfare shown.");
  }
  return notes;
}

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
  add_welfare(market, regulation, outcome);
  if (regulation.aim == Aim::revenue) outcome.regulator_objective = outcome.revenue;
  if (regulation.aim == Aim::welfare) outcome.regulator_objective = outcome.welfare;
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
