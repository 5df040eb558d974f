// This bounds the leader's value in a price network, from any multipliers.
//
// A node of level z and slope b can take the flow z / b, so a flow x uses the *share* bx / z of it. Its
// routes' shares and an *idle* one, which is its tariff over z, sum to 1. Put a price u on each supply
// node's share, and a price y on each node's level. A *mode* of a route is a pair of levels at which it may
// have a flow. With all of its demand node's share, a mode gains
//
//   (value - y_i b_i - y_j b_j - u_i b_i / z_i) * z_j / b_j.
//
// If no supply node gains more than u by being idle, the leader's value is at most the sum of: the limits of
// the priced inequalities, each u, and each demand node's greatest gain.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "math/network/price_domain.hpp"

namespace biperp::network {

struct Mode {
  double supply_level = 0;
  double demand_level = 0;
  double gain = -kInfinity;
};

/// The multipliers at one node.
struct NodePrices {
  double share = 0;  ///< At a demand node this is its greatest gain.
  double level = 0;
  double idle_gain = 0;
};

struct Lagrangian {
  double bound = kInfinity;
  std::vector<NodePrices> prices;

  /// Its gain is -infinity if there is none. The supply node's share must have a positive price unless its
  /// level is positive.
  Mode best_mode(const PriceNetwork& network, int route, const RouteRanges& ranges) const;
};

inline Mode Lagrangian::best_mode(const PriceNetwork& network, int route, const RouteRanges& ranges) const {
  const Interval& supply = ranges.supply;
  const Interval& demand = ranges.demand;
  const Interval& sum = ranges.sum;
  const double lowest = std::max(std::max(0.0, demand.lower), sum.lower - supply.upper);
  const double highest =
      std::min(demand.upper, sum.upper - std::max(tolerance::kRounding * sum.upper, supply.lower));
  if (sum.is_empty() || lowest > highest || supply.upper <= 0 || sum.upper <= 0) return {};

  const auto [from, to] = network.routes[route].ends;
  const double supply_slope = network.nodes[from].slope;
  const double demand_slope = network.nodes[to].slope;
  const double net =
      network.routes[route].value - prices[from].level * supply_slope - prices[to].level * demand_slope;
  const double rent = prices[from].share * supply_slope;
  const auto mode_at = [&](double level) {
    const double other =
        rent > 0 ? std::min(supply.upper, sum.upper - level) : std::max(supply.lower, sum.lower - level);
    return Mode{other, level, (net * other - rent) * level / (other * demand_slope)};
  };
  // The gain is linear in the demand's level until the sum reaches a bound. Beyond that kink it is concave if
  // the rent is positive. Otherwise it is convex before the kink, and linear beyond.
  if (rent <= 0) {
    const double kink = std::clamp(sum.lower - supply.lower, lowest, highest);
    return std::max({mode_at(lowest), mode_at(kink), mode_at(highest)},
                    [](const Mode& first, const Mode& second) { return first.gain < second.gain; });
  }
  if (net * supply.upper <= rent) return mode_at(lowest);
  const double other = std::min(supply.upper, std::sqrt(rent * sum.upper / net));
  return mode_at(std::clamp(sum.upper - other, lowest, highest));
}

}  // namespace biperp::network
