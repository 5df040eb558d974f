#include "math/network/network_bounder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/network/least_prices.hpp"
#include "math/network/lookahead.hpp"

namespace biperp::network {
namespace {

/// Over the open routes, for a node's LP and for a probe's.
constexpr int kNodePasses = 200;
constexpr int kProbePasses = 10;

/// A route is probed until it has this many samples, and probing stops after this many routes in a row fail
/// to beat the best.
constexpr int kReliableFalls = 4;
constexpr int kFruitlessProbes = 4;

/// Added to each fall, as a share of the node's gap, so that a side that gains nothing does not hide the
/// other.
constexpr double kBaseFall = 0.03;

/// At fixed multipliers a tie hides the loss of a route. It is taken to cost this share of its value.
constexpr double kHiddenLoss = 0.4;

/// In widenings of the domain: a smaller excess of a route's sum is left to the LP that confirms the point.
constexpr double kLeastExcessOfSum = 200;

/// A probe's LP may be unfinished. Its objective counts down to this share of the gap below its bound.
constexpr double kTrustedShare = 0.1;

/// With no point to beat, this share of the bound stands in for the gap.
constexpr double kWidestGap = 0.5;

double gap_of(const NetworkNode& node, double target) {
  return std::min(node.lp.bound() - target, kWidestGap * std::abs(node.lp.bound()));
}

}  // namespace

void NetworkNode::impose(const RouteDecision& decision) {
  const PriceNetwork::Route& route = domain.network().routes[decision.route];
  if (decision.breaks_even) return domain.limit_sum(decision.route, {-kInfinity, route.margin});
  domain.close(decision.route);
  if (route.closes_at_margin) domain.limit_sum(decision.route, {route.margin, kInfinity});
}

void NetworkBounder::Pseudocost::add(double new_fall, double new_distance) {
  fall += new_fall;
  distance += new_distance;
  ++samples;
}

NetworkBounder::NetworkBounder(const PriceNetwork& network)
    : network_(&network), has_least_prices_(has_least_prices(network)), pseudocosts_(network.routes.size()) {
  const auto has_no_tariff = [](const PriceNetwork::Route& route) {
    return route.least_margin == route.margin;
  };
  is_rigid_ = 2 * std::ranges::count_if(network.routes, has_no_tariff) > count(network.routes);
}

double NetworkBounder::solve(NetworkNode& node, const ShareLp::Goal& goal) const {
  if (!node.domain.propagate()) return -kInfinity;
  if (has_least_prices_) {
    raise_to_least_prices(*network_, node.domain);
    if (!node.domain.propagate()) return -kInfinity;
  }
  node.lp.solve(node.domain, goal);
  return node.lp.bound();
}

// In a rigid network every route has a floor. Their rows cost more time than the nodes that they save, so
// they wait until there is nothing to branch on.
double NetworkBounder::solve(NetworkNode& node, double target) const {
  const double bound = solve(node, {target, kNodePasses, !is_rigid_});
  if (!is_rigid_ || bound <= target || !candidates(node).empty()) return bound;
  node.lp.solve(node.domain, {target, kNodePasses, true});
  return std::min(bound, node.lp.bound());
}

std::vector<RouteCandidate> NetworkBounder::candidates(const NetworkNode& node) const {
  const std::vector<double> levels = node.lp.mean_levels();
  std::vector<RouteCandidate> found;
  for (const auto& [route, flow] : node.lp.flows()) {
    if (!node.domain.is_open(route) || node.domain.breaks_even(route)) continue;
    const PriceNetwork::Route& way = network_->routes[route];
    const double excess = levels[way.ends[0]] + levels[way.ends[1]] - way.margin;
    if (is_rigid_ || excess > kLeastExcessOfSum * node.domain.widening()) {
      found.push_back({route, {flow, excess}});
    }
  }
  return found;
}

void NetworkBounder::look_ahead(const NetworkNode& node, double target,
                                std::vector<RouteCandidate>& candidates, NetworkBound& result) const {
  const Lookahead lookahead(node.domain, node.lp.lagrangian());
  const double bound = node.lp.bound();
  for (RouteCandidate& candidate : candidates) {
    const int route = candidate.route;
    candidate.falls = {lookahead.fall_if_closed(route),
                       lookahead.fall_if_breaking_even(route, bound - target)};
    for (int side = 0; side < 2; ++side) {
      if (bound - candidate.falls[side] > target) continue;
      result.settled.push_back({route, side == 0});
      result.excluded_bound = std::max(result.excluded_bound, bound - candidate.falls[side]);
      break;
    }
    candidate.falls[0] += kHiddenLoss * candidate.distances[0] * std::abs(network_->routes[route].value);
  }
}

void NetworkBounder::estimate(std::vector<RouteCandidate>& candidates) const {
  for (RouteCandidate& candidate : candidates) {
    for (int side = 0; side < 2; ++side) {
      const Pseudocost& own = pseudocosts_[candidate.route][side];
      const Pseudocost& known = own.samples > 0 ? own : mean_pseudocosts_[side];
      candidate.falls[side] =
          candidate.distances[side] * (known.samples > 0 ? known.fall / known.distance : 1);
    }
  }
}

void NetworkBounder::record(const RouteCandidate& candidate, int side, double fall) {
  if (!std::isfinite(fall) || !(candidate.distances[side] > 0)) return;
  pseudocosts_[candidate.route][side].add(std::max(0.0, fall), candidate.distances[side]);
  mean_pseudocosts_[side].add(std::max(0.0, fall), candidate.distances[side]);
}

void NetworkBounder::probe(const NetworkNode& node, double target, RouteCandidate& candidate,
                           NetworkBound& result) {
  for (int side = 0; side < 2; ++side) {
    probed_ = node;
    probed_->impose({candidate.route, side == 1});
    const double bound = solve(*probed_, {target, kProbePasses, !is_rigid_});
    const double reached = std::max(probed_->lp.objective(), bound - kTrustedShare * gap_of(node, target));
    candidate.falls[side] = std::max(0.0, node.lp.objective() - std::max(target, std::min(bound, reached)));
    record(candidate, side, candidate.falls[side]);
    if (bound > target) continue;
    result.settled.push_back({candidate.route, side == 0});
    result.excluded_bound = std::max(result.excluded_bound, bound);
    return;
  }
}

// The choice means nothing if a route is settled meanwhile.
RouteCandidate NetworkBounder::choose(const NetworkNode& node, double target,
                                      std::vector<RouteCandidate> candidates, NetworkBound& result) {
  const int settled = count(result.settled);
  is_rigid_ ? look_ahead(node, target, candidates, result) : estimate(candidates);
  const auto score = [base = kBaseFall * gap_of(node, target)](const RouteCandidate& candidate) {
    return (candidate.falls[0] + base) * (candidate.falls[1] + base);
  };
  if (is_rigid_) return std::ranges::max(candidates, {}, score);

  std::ranges::stable_sort(candidates, std::greater(), score);
  const RouteCandidate* best = nullptr;
  int failures = 0;
  for (RouteCandidate& candidate : candidates) {
    if (pseudocosts_[candidate.route][1].samples < kReliableFalls) probe(node, target, candidate, result);
    if (best == nullptr || score(candidate) > score(*best)) {
      best = &candidate;
      failures = 0;
    } else if (++failures == kFruitlessProbes) {
      break;
    }
    if (count(result.settled) > settled) break;
  }
  return *best;
}

NetworkBound NetworkBounder::process(NetworkNode& node, double target) {
  NetworkBound result;
  const double parents_value = node.lp.objective();
  result.bound = solve(node, target);
  if (const RouteCandidate taken = std::exchange(node.branching, {}); taken.route >= 0) {
    record(taken, node.domain.breaks_even(taken.route) ? 1 : 0,
           parents_value - (result.bound > target ? node.lp.objective() : target));
  }

  while (result.bound > target) {
    std::vector<RouteCandidate> found = candidates(node);
    if (found.empty()) {
      if (!(node.lp.objective() > target)) break;
      result.routes_in_use.emplace();
      for (const Entry& flow : node.lp.flows()) result.routes_in_use->push_back(flow.index);
      break;
    }
    const int known = count(result.settled);
    const RouteCandidate choice = choose(node, target, std::move(found), result);
    if (count(result.settled) == known) {
      node.branching = choice;
      result.branching = {choice.route, choice.falls[1] < choice.falls[0]};
      break;
    }
    for (int k = known; k < count(result.settled); ++k) node.impose(result.settled[k]);
    result.bound = std::min(result.bound, solve(node, target));
  }
  return result;
}

}  // namespace biperp::network
