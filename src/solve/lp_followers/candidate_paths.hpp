// This lists the paths that a trip may take at some tolls. A path is left out if another is cheaper even when
// its own tolls are lowest and all the others are highest. It is also left out if another is then as cheap,
// and no worse for the leader. Labels are set in the order of A*, and the same test applies to each part of a
// path.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solve/lp_followers/road_network.hpp"

namespace biperp {

struct CandidatePath {
  double cost = 0;
  double leader_cost = 0;     ///< Apart from what the leader gains by the follower's whole cost.
  std::vector<int> tolled{};  ///< Its arcs that have a toll, in ascending order.

  /// A bit for each of those, and for each whose toll has no cap. Several arcs may share one.
  std::uint64_t tolled_bits = 0;
  std::uint64_t uncapped_bits = 0;
};

/// The most by which the tolls of `other` can exceed those of `path`.
double greatest_extra_toll(const RoadNetwork& network, const CandidatePath& other, const CandidatePath& path);

/// `leader_costs` are by arc, and are not negative where an arc costs the follower nothing. A comparison of
/// two paths takes a step from the budget for each tolled arc that it looks at, and nothing is returned if
/// that runs out. Throws Stopped.
std::optional<std::vector<CandidatePath>> candidate_paths(const RoadNetwork& network,
                                                          const RoadNetwork::Trip& trip,
                                                          const std::vector<double>& leader_costs,
                                                          double& budget);

}  // namespace biperp
