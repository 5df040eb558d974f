// This holds what is known of a network's levels in one node of a search. Every decision bounds a sum
// z_i + z_j, which is a difference of two prices. So the tightest bounds on all such differences are the
// lengths of shortest paths, and are kept in a difference-bound matrix. A route is closed as soon as its sum
// must exceed its margin.
//
// Each inequality is first widened, by far more than the rounding error of a path.
#pragma once

#include <algorithm>
#include <vector>

#include "math/network/price_network.hpp"

namespace biperp::network {

struct Interval {
  double lower;
  double upper;

  bool is_empty() const { return lower > upper; }
};

/// Where the levels of a route's ends may lie, while it has a flow.
struct RouteRanges {
  Interval supply;
  Interval demand;
  Interval sum;
};

class PriceDomain {
 public:
  /// The network must outlive it.
  explicit PriceDomain(const PriceNetwork& network);

  const PriceNetwork& network() const { return *network_; }
  double widening() const { return widening_; }

  /// An open route may have a flow. Closed ones leave the list at the next propagate().
  bool is_open(int route) const { return is_open_[route] != 0; }
  const std::vector<int>& open_routes() const { return open_routes_; }

  Interval level(int node) const;
  Interval sum(int route) const;

  /// The levels that a node may have while part of its share is idle.
  Interval idle_levels(int node) const;
  RouteRanges ranges(int route) const;

  /// The bounds that were imposed on a route's sum, and the margin of one that was found to break even.
  Interval imposed(int route) const;

  /// Whether the route's sum is known to be within its margin.
  bool breaks_even(int route) const { return sum(route).upper <= widened_margin(route); }

  /// The ranges of a route, were the `assumed` one to break even.
  RouteRanges ranges_if(int assumed, int route) const;

  void close(int route) { is_open_[route] = 0; }
  void limit_sum(int route, Interval range);
  void limit_level(int node, Interval range);

  /// Returns false if the domain is empty.
  bool propagate();

 private:
  /// The most that the price at one node can exceed that at another. Prices are z at a supply node, -z at a
  /// demand node, and 0 at a further one, the origin.
  double& most(int above, int below) { return most_[above * size_ + below]; }
  double most(int above, int below) const { return most_[above * size_ + below]; }
  int origin() const { return size_ - 1; }

  /// With the widenings that a path can gather.
  double widened_margin(int route) const { return network_->routes[route].margin + 2 * size_ * widening_; }

  void limit_difference(int above, int below, double limit);
  void close_unprofitable();
  void require_some_route(int node);

  const PriceNetwork* network_;
  int size_;
  double widening_;
  bool is_empty_ = false;
  std::vector<double> most_;
  std::vector<Interval> imposed_;
  std::vector<char> is_open_;
  std::vector<int> open_routes_;
};

inline Interval PriceDomain::level(int node) const {
  const double up = most(node, origin());
  const double down = most(origin(), node);
  return network_->nodes[node].is_supply ? Interval{-down, up} : Interval{-up, down};
}

inline Interval PriceDomain::idle_levels(int node) const {
  const Interval range = level(node);
  if (network_->nodes[node].cap > 0) return range;
  return range.lower <= widening_ ? Interval{0, 0} : Interval{kInfinity, -kInfinity};
}

inline Interval PriceDomain::sum(int route) const {
  const auto [supply, demand] = network_->routes[route].ends;
  return {-most(demand, supply), most(supply, demand)};
}

inline Interval PriceDomain::imposed(int route) const {
  const auto [lower, upper] = imposed_[route];
  return {lower, breaks_even(route) ? std::min(upper, widened_margin(route)) : upper};
}

inline RouteRanges PriceDomain::ranges(int route) const {
  const PriceNetwork::Route& found = network_->routes[route];
  const auto [supply, demand] = found.ends;
  return {{-most(origin(), supply), most(supply, origin())},
          {-most(demand, origin()), most(origin(), demand)},
          {-most(demand, supply), std::min(most(supply, demand), found.margin + widening_)}};
}

inline RouteRanges PriceDomain::ranges_if(int assumed, int route) const {
  const PriceNetwork::Route& edge = network_->routes[assumed];
  const auto most_then = [&](int above, int below) {
    return std::min(most(above, below),
                    most(above, edge.ends[0]) + edge.margin + widening_ + most(edge.ends[1], below));
  };
  const PriceNetwork::Route& found = network_->routes[route];
  const auto [supply, demand] = found.ends;
  return {{-most_then(origin(), supply), most_then(supply, origin())},
          {-most_then(demand, origin()), most_then(origin(), demand)},
          {-most_then(demand, supply), std::min(most(supply, demand), found.margin + widening_)}};
}

}  // namespace biperp::network
