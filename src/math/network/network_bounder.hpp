// This does the work at one node of a branch and bound over the routes of a price network. It propagates,
// bounds, settles the routes that have only one side worth searching, and chooses a route to branch on.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "math/network/share_lp.hpp"

namespace biperp::network {

/// One side of a branching: the route's sum is within its margin, or the route is closed.
struct RouteDecision {
  int route;
  bool breaks_even;
};

/// A route that the LP's solution uses, and that is not known to break even. Arrays are by side: closed, and
/// then breaking even.
struct RouteCandidate {
  int route = -1;
  std::array<double, 2> distances{};  ///< Its flow, and the excess of its sum.
  std::array<double, 2> falls{};      ///< Of the bound, as estimated.
};

/// A child starts as a copy of its parent.
struct NetworkNode {
  explicit NetworkNode(const PriceNetwork& network) : domain(network), lp(network) {}

  void impose(const RouteDecision& decision);

  PriceDomain domain;
  ShareLp lp;
  RouteCandidate branching;  ///< The last that was chosen here or at the parent.
};

struct NetworkBound {
  double bound = kInfinity;

  /// They have been imposed on the node. What they exclude has a bound within the target.
  std::vector<RouteDecision> settled;
  double excluded_bound = -kInfinity;

  /// If the bound exceeds the target: the side to search first.
  std::optional<RouteDecision> branching;
  /// Failing that, perhaps the routes in use at a point that seems feasible, and better than the target.
  std::optional<std::vector<int>> routes_in_use;
};

class NetworkBounder {
 public:
  /// The network must outlive it.
  explicit NetworkBounder(const PriceNetwork& network);

  /// Only the node's bound. Throws Stopped.
  double solve(NetworkNode& node, double target) const;

  /// Values up to the target are of no interest. Throws Stopped.
  NetworkBound process(NetworkNode& node, double target);

 private:
  struct Pseudocost {
    double fall = 0;
    double distance = 0;
    int samples = 0;

    void add(double new_fall, double new_distance);
  };

  double solve(NetworkNode& node, const ShareLp::Goal& goal) const;
  std::vector<RouteCandidate> candidates(const NetworkNode& node) const;
  void look_ahead(const NetworkNode& node, double target, std::vector<RouteCandidate>& candidates,
                  NetworkBound& result) const;
  void estimate(std::vector<RouteCandidate>& candidates) const;
  void probe(const NetworkNode& node, double target, RouteCandidate& candidate, NetworkBound& result);
  RouteCandidate choose(const NetworkNode& node, double target, std::vector<RouteCandidate> candidates,
                        NetworkBound& result);
  void record(const RouteCandidate& candidate, int side, double fall);

  const PriceNetwork* network_;
  bool has_least_prices_;
  bool is_rigid_;  ///< Most routes have no tariff of their own.
  std::vector<std::array<Pseudocost, 2>> pseudocosts_;
  std::array<Pseudocost, 2> mean_pseudocosts_{};
  std::optional<NetworkNode> probed_;
};

}  // namespace biperp::network
