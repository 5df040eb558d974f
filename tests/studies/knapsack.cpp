// The knapsack family, and its exact answer by dynamic programming in thousandths.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include "studies/families.hpp"

namespace biperp::studies {
namespace {

struct Lot {
  int weight;
  double cost;
  double preference;  ///< The leader's cost.
};

/// The follower's, then the leader's, in thousandths.
using Costs = std::pair<std::int64_t, std::int64_t>;

Costs plus(const Costs& costs, double follower, double leader) {
  return {costs.first + std::llround(1000 * follower), costs.second + std::llround(1000 * leader)};
}

struct Tender {
  std::vector<Lot> lots;
  int demand = 0;
  double penalty = 0;
  double leader_penalty = 0;

  /// The leader's cost once the lots in the bit set are withdrawn.
  double outcome(unsigned withdrawn) const {
    const Costs unreached{std::numeric_limits<std::int64_t>::max() / 2, 0};
    std::vector<Costs> least(demand + 1, unreached);  // By how much is covered.
    least[0] = {0, 0};
    for (int index = 0; index < count(lots); ++index) {
      if (index < std::numeric_limits<unsigned>::digits && (withdrawn >> index) % 2 == 1) continue;
      for (int covered = demand; covered >= 0; --covered) {
        Costs& next = least[std::min(demand, covered + lots[index].weight)];
        next = std::min(next, plus(least[covered], lots[index].cost, lots[index].preference));
      }
    }
    Costs best = unreached;
    for (int missing = 0; missing <= demand; ++missing) {
      best = std::min(best, plus(least[demand - missing], penalty * missing, leader_penalty * missing));
    }
    return static_cast<double>(best.second) / 1000;
  }
};

Tender draw_tender(Data& data) {
  Tender tender{{}, 0, data.penalty, data.one_of({-100, 500, data.penalty})};
  const bool is_adversary = data.one_in(2);
  int supply = 0;
  while (count(tender.lots) < data.size - 1) {
    Lot lot{data.between(0, 12), data.cost(), 0};
    if (data.has_duplicates && !tender.lots.empty() && data.one_in(3)) lot = tender.lots.back();
    lot.preference = is_adversary ? -lot.cost : data.amount(-100, 200);
    tender.lots.push_back(lot);
    supply += lot.weight;
  }
  if (is_adversary) tender.leader_penalty = -data.penalty;
  tender.demand = data.between(1, std::min(supply + 5, 60));
  return tender;
}

}  // namespace

Study knapsack_study(Data& data) {
  const Tender tender = draw_tender(data);
  const int targets = data.between(2, 8);
  const int budget = data.between(1, 3);
  Model model;
  Expression withdrawn;
  Expression covered = data.add_variable(model, "missing", 0, kInfinity);
  Expression cost = tender.penalty * covered;
  Expression preference = tender.leader_penalty * covered;
  for (int index = 0; index < count(tender.lots); ++index) {
    const Variable bought = model.add_integer(Level::follower, "buy" + std::to_string(index), 0, 1);
    covered += tender.lots[index].weight * bought;
    cost += tender.lots[index].cost * bought;
    preference += tender.lots[index].preference * bought;
    if (index >= targets) continue;
    const Variable is_gone = model.add_integer(Level::leader, "gone" + std::to_string(index), 0, 1);
    model.add_row(Level::follower, bought <= (data.one_in(3) ? data.big_m : 1) * (1 - is_gone));
    withdrawn += is_gone;
  }
  model.add_row(Level::follower, covered >= tender.demand);
  model.add_row(Level::leader, withdrawn <= budget);
  model.minimize(Level::follower, cost);
  model.minimize(Level::leader, preference);

  double best = kInfinity;
  for (unsigned choice = 0; choice < 1U << targets; ++choice) {
    if (std::popcount(choice) <= budget) best = std::min(best, tender.outcome(choice));
  }
  return {model.program(), {Status::optimal, best}};
}

}  // namespace biperp::studies
