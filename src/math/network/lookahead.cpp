#include "math/network/lookahead.hpp"

#include <algorithm>

namespace biperp::network {

Lookahead::Lookahead(const PriceDomain& domain, const Lagrangian& lagrangian)
    : domain_(domain), lagrangian_(lagrangian) {
  const PriceNetwork& network = domain.network();
  gains_.reserve(domain.open_routes().size());
  starts_.reserve(network.nodes.size() + 1);
  for (int node = 0; node < count(network.nodes); ++node) {
    starts_.push_back(count(gains_));
    if (network.nodes[node].is_supply) continue;
    for (const int route : network.nodes[node].routes) {
      if (!domain.is_open(route)) continue;
      const double gain = lagrangian.best_mode(network, route, domain.ranges(route)).gain;
      if (gain > lagrangian.prices[node].idle_gain) gains_.push_back({route, gain});
    }
    std::ranges::sort(gains_.begin() + starts_.back(), gains_.end(), std::greater(), &Entry::value);
  }
  starts_.push_back(count(gains_));
}

double Lookahead::fall_if_breaking_even(int route, double enough) const {
  const PriceNetwork& network = domain_.network();
  double fall = 0;
  for (int node = 0; node < count(network.nodes) && fall < enough; ++node) {
    if (starts_[node] == starts_[node + 1]) continue;
    double best = lagrangian_.prices[node].idle_gain;
    for (int k = starts_[node]; k < starts_[node + 1] && gains_[k].value > best; ++k) {
      const int other = gains_[k].index;
      best = std::max(best, lagrangian_.best_mode(network, other, domain_.ranges_if(route, other)).gain);
    }
    fall += lagrangian_.prices[node].share - best;
  }
  return fall;
}

double Lookahead::fall_if_closed(int route) const {
  const int node = domain_.network().routes[route].ends[1];
  const NodePrices& prices = lagrangian_.prices[node];
  for (int k = starts_[node]; k < starts_[node + 1]; ++k) {
    if (gains_[k].index != route) return prices.share - gains_[k].value;
  }
  return prices.share - prices.idle_gain;
}

}  // namespace biperp::network
