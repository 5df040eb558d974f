#include "math/network/neighbourhood_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp::network {
namespace {

/// Of one step's branch and bound.
constexpr int kNeighbourhoodNodes = 40;

/// The number of free nodes changes by this factor, so that about half of the searches finish.
constexpr double kSizeFactor = 1.05;
constexpr double kFewestFreeNodes = 4;

constexpr int kFailuresBeforeKick = 10;

/// As shares of the value: a gain that counts, and the loss at which the search returns to its best point.
constexpr double kLeastImprovement = 1e-5;
constexpr double kDeepestLoss = 0.05;

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const PriceNetwork& network)
    : network_(network), bounder_(network), root_(network), free_nodes_(2 * kFewestFreeNodes) {
  bounder_.solve(root_, -kInfinity);
}

void NeighbourhoodSearch::offer(NetworkPoint point) {
  if (point.value - kLeastImprovement * std::abs(point.value) <= best_.value) return;
  best_ = present_ = std::move(point);
  failures_ = 0;
}

// Nodes at random, each with those that it trades with.
std::vector<bool> NeighbourhoodSearch::draw_free_nodes() {
  std::vector<bool> is_in_use(network_.routes.size());
  for (const int route : present_.routes_in_use) is_in_use[route] = true;
  std::vector<bool> is_free(network_.nodes.size());
  std::vector<int> freed;
  const auto set_free = [&](int node) {
    if (!is_free[node]) freed.push_back(node);
    is_free[node] = true;
  };
  while (count(freed) < std::min<double>(free_nodes_, count(is_free))) {
    const int start = draw(count(is_free));
    set_free(start);
    for (const int route : network_.nodes[start].routes) {
      if (is_in_use[route]) std::ranges::for_each(network_.routes[route].ends, set_free);
    }
  }
  return is_free;
}

NetworkNode NeighbourhoodSearch::neighbourhood(const std::vector<bool>& is_free) const {
  const auto is_kept = [&](int route) {
    return !is_free[network_.routes[route].ends[0]] && !is_free[network_.routes[route].ends[1]];
  };
  NetworkNode node = root_;
  for (const int route : present_.routes_in_use) {
    if (is_kept(route)) node.impose({route, true});
  }
  // Without a tariff, a route is soon closed by those that break even.
  for (int route = 0; route < count(network_.routes); ++route) {
    const bool has_tariff = network_.routes[route].least_margin < network_.routes[route].margin;
    if (has_tariff && is_kept(route) && !node.domain.breaks_even(route)) node.domain.close(route);
  }
  return node;
}

void NeighbourhoodSearch::search(NetworkNode& node, NetworkPoint& best, int& nodes_left) {
  while (nodes_left-- > 0) {
    NetworkBound found = bounder_.process(node, best.value + kLeastImprovement * std::abs(best.value));
    if (found.routes_in_use) {
      best = {node.lp.objective(), std::move(*found.routes_in_use)};
      continue;
    }
    if (!found.branching) return;
    NetworkNode child = node;
    child.impose(*found.branching);
    search(child, best, nodes_left);
    node.impose({found.branching->route, !found.branching->breaks_even});
  }
}

bool NeighbourhoodSearch::step() {
  const double floor = best_.value - kDeepestLoss * std::abs(best_.value);
  const bool kicks = failures_ >= kFailuresBeforeKick && !present_.routes_in_use.empty();
  if (kicks && present_.value < floor) present_ = best_;
  std::vector<bool> is_free = draw_free_nodes();
  const int closed = kicks ? present_.routes_in_use[draw(count(present_.routes_in_use))] : -1;
  if (kicks) {
    for (const int end : network_.routes[closed].ends) is_free[end] = true;
  }
  NetworkNode node = neighbourhood(is_free);
  if (kicks) node.impose({closed, false});

  NetworkPoint found{kicks ? floor - 2 * kDeepestLoss * std::abs(floor) : present_.value, {}};
  int nodes_left = kNeighbourhoodNodes;
  search(node, found, nodes_left);
  if (!kicks) {
    free_nodes_ = std::clamp<double>(nodes_left >= 0 ? free_nodes_ * kSizeFactor : free_nodes_ / kSizeFactor,
                                     kFewestFreeNodes, std::max<double>(kFewestFreeNodes, count(is_free)));
  }
  if (found.routes_in_use.empty()) {
    ++failures_;
    return false;
  }
  failures_ = 0;
  present_ = std::move(found);
  if (present_.value > best_.value) best_ = present_;
  return true;
}

}  // namespace biperp::network
