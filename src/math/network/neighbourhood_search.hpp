// This is an iterated large neighbourhood search for good points of a price network. Each step frees some
// nodes, keeps the other routes as they are in the present point, and runs a short branch and bound. After
// many steps in vain it closes a route in use, and goes on from the best point that it finds without it.
#pragma once

#include <random>
#include <vector>

#include "math/network/network_bounder.hpp"

namespace biperp::network {

struct NetworkPoint {
  double value = -kInfinity;
  std::vector<int> routes_in_use;
};

class NeighbourhoodSearch {
 public:
  /// The network must outlive it. Throws Stopped.
  explicit NeighbourhoodSearch(const PriceNetwork& network);

  /// Goes on from this point if it is the best so far.
  void offer(NetworkPoint point);

  /// Returns whether the present point has changed. It needs one to have been offered. Throws Stopped.
  bool step();
  const NetworkPoint& present() const { return present_; }

 private:
  int draw(int limit) { return static_cast<int>(random_() % limit); }
  std::vector<bool> draw_free_nodes();
  NetworkNode neighbourhood(const std::vector<bool>& is_free) const;
  void search(NetworkNode& node, NetworkPoint& best, int& nodes_left);

  const PriceNetwork& network_;
  NetworkBounder bounder_;
  NetworkNode root_;
  std::minstd_rand random_;
  NetworkPoint present_;
  NetworkPoint best_;
  double free_nodes_;
  int failures_ = 0;
};

}  // namespace biperp::network
