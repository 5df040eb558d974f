// A store trades over some hours at the prices that it moves. With whole megawatts and no losses its best
// plan is whole too, so dynamic programming over its levels finds it.
#include <algorithm>
#include <string>
#include <vector>

#include "studies/families.hpp"

namespace biperp::studies {
namespace {

/// A revenue is a difference of sums of costs. These keep the objective clear of their rounding error.
constexpr double kLargestPenalty = 1e6;
constexpr double kRent = 1000.5;

struct Offer {
  double cost;
  int capacity;
};

/// At a step of the merit order the price may be either plant's cost, and the store gets the better.
double revenue_at(const std::vector<Offer>& merit_order, int demand, int sold) {
  int load = demand - sold;
  for (const Offer& offer : merit_order) {
    load -= offer.capacity;
    if (sold > 0 ? load < 0 : load <= 0) return offer.cost * sold;
  }
  return 0;
}

}  // namespace

Study storage_study(Data& data) {
  const int power = data.between(1, 4);
  const int room = data.between(2, 8);
  const double megawatts = data.one_of({1, 25, 1000});
  const bool sells_whole = data.one_in(4);
  Model model;
  Expression stored;
  Expression revenue;
  Expression cost;
  std::vector<double> best(room + 1, -kInfinity);
  best[0] = 0;
  for (int hour = 0, hours = std::clamp(data.size / 5, 2, 12); hour < hours; ++hour) {
    const std::string name = std::to_string(hour);
    const Variable sold = sells_whole ? model.add_integer(Level::leader, "sell" + name, -power, power)
                                      : model.add_variable(Level::leader, "sell" + name, -power, power);
    stored -= sold;
    model.add_row(Level::leader, stored >= 0);
    model.add_row(Level::leader, stored <= room);

    const int demand = power + data.between(1, 10);
    std::vector<Offer> offers;
    Expression supply = megawatts * sold;
    for (int plant = data.between(2, 5); plant >= 0; --plant) {
      // The last plant can always serve more.
      const Offer offer = plant > 0 ? Offer{data.cost(), data.between(0, 5)}
                                    : Offer{std::min(data.penalty, kLargestPenalty), 100};
      const Variable output = model.add_variable(Level::follower, "make" + name + "_" + std::to_string(plant),
                                                 0, megawatts * offer.capacity);
      supply += output;
      cost += offer.cost * output;
      offers.push_back(offer);
    }
    model.add_row(Level::follower, supply == megawatts * demand, "balance" + name);
    revenue += megawatts * sold * model.dual("balance" + name);

    std::ranges::sort(offers, {}, &Offer::cost);
    std::vector<double> next(room + 1, -kInfinity);
    for (int level = 0; level <= room; ++level) {
      for (int after = std::max(0, level - power); after <= std::min(room, level + power); ++after) {
        next[after] =
            std::max(next[after], best[level] + megawatts * revenue_at(offers, demand, level - after));
      }
    }
    best = std::move(next);
  }
  model.minimize(Level::follower, cost);
  model.minimize(Level::leader, kRent - revenue);
  return {model.program(), {Status::optimal, kRent - std::ranges::max(best)}};
}

}  // namespace biperp::studies
