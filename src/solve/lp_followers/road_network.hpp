// This recognises an LP follower that sends flow along shortest paths, on arcs whose costs the leader can
// raise. Its rows must conserve flow, up to the units of rows and columns, and one of them may be left out.
// It has one origin or one destination, and no capacities.
#pragma once

#include <optional>
#include <vector>

#include "solve/lp_followers/linear_follower.hpp"

namespace biperp {

struct RoadNetwork {
  struct Arc {
    int tail;
    int head;
    double cost;          ///< To the follower, with each parameter at its lower bound. It is not negative.
    int variable;         ///< In the follower's LP.
    double unit;          ///< The flow for each unit of that variable.
    SparseVector toll{};  ///< What it costs more as the search's columns rise from their lower bounds.
    double highest_toll = 0;
  };
  struct Trip {
    int origin;
    int destination;
    double volume;
  };

  int nodes = 0;
  std::vector<Arc> arcs;
  std::vector<Trip> trips;
};

/// The relaxation has the parameters' bounds.
std::optional<RoadNetwork> as_road_network(const LinearFollower& follower,
                                           const lp::LinearProgram& relaxation);

}  // namespace biperp
