#include "math/network/price_domain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace biperp::network {
namespace {

/// As a share of the highest level.
constexpr double kWidening = 1e-10;

/// A bound that improves by less than this many widenings is not worth a pass over the matrix.
constexpr double kLeastNews = 1e5;

}  // namespace

PriceDomain::PriceDomain(const PriceNetwork& network)
    : network_(&network),
      size_(count(network.nodes) + 1),
      widening_(kWidening * network.highest_level),
      most_(static_cast<std::size_t>(size_) * size_, kInfinity),
      imposed_(network.routes.size(), {-kInfinity, kInfinity}),
      is_open_(network.routes.size(), 1),
      open_routes_(network.routes.size()) {
  std::iota(open_routes_.begin(), open_routes_.end(), 0);
  for (int node = 0; node < size_; ++node) most(node, node) = 0;
  for (int node = 0; node < origin(); ++node) limit_level(node, {0, network.highest_level});
  for (int route = 0; route < count(network.routes); ++route) {
    limit_sum(route, {network.routes[route].least_margin, kInfinity});
  }
}

void PriceDomain::limit_sum(int route, Interval range) {
  const auto [supply, demand] = network_->routes[route].ends;
  Interval& imposed = imposed_[route];
  imposed = {std::max(imposed.lower, range.lower - widening_),
             std::min(imposed.upper, range.upper + widening_)};
  limit_difference(supply, demand, imposed.upper);
  limit_difference(demand, supply, -imposed.lower);
}

void PriceDomain::limit_level(int node, Interval range) {
  const auto [above, below] =
      network_->nodes[node].is_supply ? std::pair(node, origin()) : std::pair(origin(), node);
  limit_difference(above, below, range.upper + widening_);
  limit_difference(below, above, widening_ - range.lower);
}

// A new shortest path goes to `above`, along the new edge, and on from `below`.
void PriceDomain::limit_difference(int above, int below, double limit) {
  if (is_empty_ || limit >= most(above, below)) return;
  is_empty_ = limit + most(below, above) < 0;
  if (is_empty_) return;
  const double* onward = &most(below, 0);
  for (int start = 0; start < size_; ++start) {
    const double reach = most(start, above) + limit;
    if (reach >= most(start, below)) continue;
    double* row = &most(start, 0);
    for (int end = 0; end < size_; ++end) row[end] = std::min(row[end], reach + onward[end]);
  }
}

void PriceDomain::close_unprofitable() {
  std::erase_if(open_routes_, [this](int route) {
    if (sum(route).lower > network_->routes[route].margin + widening_) close(route);
    return !is_open(route);
  });
}

// A node has a flow on some open route, whose sum is then within its margin; or its level is only its tariff.
// Each difference is at most the greatest that any of these cases allows.
void PriceDomain::require_some_route(int node) {
  const PriceNetwork::Node& found = network_->nodes[node];
  if (level(node).upper <= found.cap + 2 * widening_) return;
  SparseVector cases;
  for (const int route : found.routes) {
    if (!is_open(route)) continue;
    if (breaks_even(route)) return;
    const PriceNetwork::Route& way = network_->routes[route];
    cases.push_back({way.ends[found.is_supply ? 1 : 0], way.margin});
  }
  if (level(node).lower <= found.cap + widening_) cases.push_back({origin(), found.cap});
  is_empty_ |= cases.empty();
  for (int other = 0; other < size_ && !is_empty_; ++other) {
    const auto [above, below] = found.is_supply ? std::pair(node, other) : std::pair(other, node);
    const double known = most(above, below) - kLeastNews * widening_;
    double limit = -kInfinity;
    for (const auto& [end, margin] : cases) {
      limit = std::max(limit, margin + (found.is_supply ? most(end, other) : most(other, end)));
      if (limit >= known) break;
    }
    if (limit < known) limit_difference(above, below, limit + widening_);
  }
}

bool PriceDomain::propagate() {
  close_unprofitable();
  for (int node = 0; node < origin() && !is_empty_; ++node) require_some_route(node);
  close_unprofitable();
  return !is_empty_;
}

}  // namespace biperp::network
