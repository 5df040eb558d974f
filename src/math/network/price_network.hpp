// A price network is a spatial price equilibrium whose tariffs a leader sets. Each route joins a supply node
// to a demand node, and carries a flow x >= 0. A node's *level* z says how far its price has moved from its
// intercept, up for supply and down for demand:
//
//   z = slope * (the sum of its routes' flows) + its tariff,   0 <= tariff <= its cap.
//
// The levels of a route's ends eat into its margin, and the route's own tariff may take any part of the rest:
//
//   z_i + z_j >= least_margin,   and   x = 0  or  z_i + z_j <= margin.
//
// The leader maximises the sum of value * x.
#pragma once

#include <array>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::network {

struct PriceNetwork {
  struct Node {
    bool is_supply = true;
    double slope = 1;  ///< Positive.
    double cap = 0;
    std::vector<int> routes{};
  };

  struct Route {
    std::array<int, 2> ends{};  ///< Its supply node, and its demand node.
    double value = 0;
    double margin = 0;
    double least_margin = 0;  ///< The margin less the cap of the route's tariff; perhaps -infinity.

    /// Whether a branching may close it only where its sum reaches its margin. The search can say that only
    /// if the route's tariff is not among its columns.
    bool closes_at_margin = true;
  };

  std::vector<Node> nodes;
  std::vector<Route> routes;

  /// The largest margin, which must be positive. No node with a flow has a higher level, and lowering the
  /// tariff of any other to that level changes nothing else.
  double highest_level = 0;
};

}  // namespace biperp::network
