#include "solve/lp_followers/candidate_paths.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "math/util/stop.hpp"
#include "math/util/work.hpp"

namespace biperp {
namespace {

/// With the lowest tolls, by Dijkstra's method.
std::vector<double> distances_to(int destination, const RoadNetwork& network) {
  std::vector<std::vector<const RoadNetwork::Arc*>> into(network.nodes);
  for (const RoadNetwork::Arc& arc : network.arcs) into[arc.head].push_back(&arc);
  std::vector<double> distances(network.nodes, kInfinity);
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
  for (queue.emplace(0, destination); !queue.empty();) {
    const auto [distance, node] = queue.top();
    queue.pop();
    if (distances[node] < kInfinity) continue;
    distances[node] = distance;
    for (const RoadNetwork::Arc* arc : into[node]) queue.emplace(distance + arc->cost, arc->tail);
  }
  return distances;
}

class PathLister {
 public:
  PathLister(const RoadNetwork& network, int destination, const std::vector<double>& leader_costs,
             double& budget)
      : network_(network),
        destination_(destination),
        leader_costs_(leader_costs),
        budget_(budget),
        distances_(distances_to(destination, network)),
        arcs_from_(network.nodes),
        settled_(network.nodes) {
    std::uint64_t bit = 1;
    for (int arc = 0; arc < count(network.arcs); ++arc) {
      arcs_from_[network.arcs[arc].tail].push_back(arc);
      if (!network.arcs[arc].toll.empty()) bit = std::rotl(bit, 1);
      bits_.push_back(bit);
    }
  }

  std::optional<std::vector<CandidatePath>> run(int origin) {
    for (offer(origin, {}); !queue_.empty() && budget_ > 0;) {
      const auto [estimate, label, node] = queue_.top();
      queue_.pop();
      Stop::poll_periodically(label);
      const CandidatePath path = std::move(labels_[label]);
      if (is_dominated(path, node)) continue;
      settled_[node].push_back(path);
      if (node == destination_) continue;
      for (const int arc : arcs_from_[node]) extend(path, arc);
    }
    if (!queue_.empty()) return std::nullopt;
    return std::move(settled_[destination_]);
  }

 private:
  /// Storing a label counts as this many steps.
  static constexpr double kLabelWork = 100;
  static constexpr double kStepWork = 4;

  void spend(double steps) {
    budget_ -= steps;
    WorkMeter::add(kStepWork * steps);
  }

  void offer(int node, CandidatePath path) {
    if (std::isinf(distances_[node])) return;
    spend(kLabelWork);
    queue_.emplace(path.cost + distances_[node], count(labels_), node);
    labels_.push_back(std::move(path));
  }

  void extend(CandidatePath path, int index) {
    const RoadNetwork::Arc& arc = network_.arcs[index];
    path.cost += arc.cost;
    path.leader_cost += leader_costs_[index];
    if (!arc.toll.empty()) {
      const auto place = std::ranges::lower_bound(path.tolled, index);
      if (place != path.tolled.end() && *place == index) return;
      path.tolled.insert(place, index);
      path.tolled_bits |= bits_[index];
      if (std::isinf(arc.highest_toll)) path.uncapped_bits |= bits_[index];
    }
    offer(arc.head, std::move(path));
  }

  bool is_dominated(const CandidatePath& path, int node) {
    int steps = 0;
    const auto lead_of = [&](const CandidatePath& other, double cost) {
      const double lead = cost - other.cost - greatest_extra_toll(network_, other, path);
      steps += std::isinf(lead) ? 1 : 1 + count(other.tolled) + count(path.tolled);
      return std::abs(lead) <= tolerance::kLastDigits * cost ? 0 : lead;
    };
    const auto dominates_here = [&](const CandidatePath& other) {
      const double lead = lead_of(other, path.cost);
      return lead > 0 || (lead == 0 && other.leader_cost <= path.leader_cost);
    };
    const auto dominates_in_the_end = [&](const CandidatePath& other) {
      return lead_of(other, path.cost + distances_[node]) > 0;
    };
    const bool is_beaten = std::ranges::any_of(settled_[destination_], dominates_in_the_end) ||
                           std::ranges::any_of(settled_[node], dominates_here);
    spend(steps);
    return is_beaten;
  }

  using Waiting = std::tuple<double, int, int>;  ///< The estimate, the label and its node.

  const RoadNetwork& network_;
  int destination_;
  const std::vector<double>& leader_costs_;
  double& budget_;
  std::vector<double> distances_;
  std::vector<std::vector<int>> arcs_from_;
  std::vector<std::uint64_t> bits_;                  ///< By tolled arc.
  std::vector<std::vector<CandidatePath>> settled_;  ///< By node.
  std::vector<CandidatePath> labels_;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue_;
};

}  // namespace

double greatest_extra_toll(const RoadNetwork& network, const CandidatePath& other,
                           const CandidatePath& path) {
  if ((other.uncapped_bits & ~path.tolled_bits) != 0) return kInfinity;
  double extra = 0;
  auto own = path.tolled.begin();
  for (const int arc : other.tolled) {
    while (own != path.tolled.end() && *own < arc) ++own;
    if (own == path.tolled.end() || *own != arc) extra += network.arcs[arc].highest_toll;
    if (extra == kInfinity) break;
  }
  return extra;
}

std::optional<std::vector<CandidatePath>> candidate_paths(const RoadNetwork& network,
                                                          const RoadNetwork::Trip& trip,
                                                          const std::vector<double>& leader_costs,
                                                          double& budget) {
  return PathLister(network, trip.destination, leader_costs, budget).run(trip.origin);
}

}  // namespace biperp
