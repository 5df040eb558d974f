#include "math/network/least_prices.hpp"

#include <algorithm>

namespace biperp::network {
namespace {

/// In widenings of the domain, for each node: a route this close to its margin breaks even. The prices that
/// are reported allow for that error at every node, several times over.
constexpr double kTieWidenings = 4;
constexpr double kAllowance = 10;

/// For each node. The prices are valid whenever the auction stops.
constexpr int kMostAuctionSteps = 20;

class Auction {
 public:
  Auction(const PriceNetwork& network, const PriceDomain& domain)
      : network_(network),
        tie_(kTieWidenings * count(network.nodes) * domain.widening()),
        bidders_(network.nodes.size()),
        flows_(network.routes.size()) {
    open_.reserve(2 * domain.open_routes().size());
    for (int node = 0; node < count(bidders_); ++node) {
      const PriceNetwork::Node& found = network.nodes[node];
      Bidder& bidder = bidders_[node];
      bidder.level = found.is_supply ? domain.level(node).lower : domain.level(node).upper;
      bidder.rate = 1 / found.slope;
      bidder.spare = bidder.level * bidder.rate;
      bidder.first = count(open_);
      for (const int route : found.routes) {
        const PriceNetwork::Route& way = network.routes[route];
        if (domain.is_open(route)) open_.push_back({route, way.ends[found.is_supply ? 1 : 0], way.margin});
      }
      bidder.last = count(open_);
    }
  }

  void run() {
    int steps = kMostAuctionSteps * count(bidders_);
    for (int node = 0; node < count(bidders_); ++node) {
      if (network_.nodes[node].is_supply) continue;
      while (bidders_[node].spare > tie_ * bidders_[node].rate && steps-- > 0) {
        const int seller = grow_tree(node);
        seller >= 0 ? augment(seller) : raise_tree();
        for (const int reached : tree_) bidders_[reached].parent = kOutside;
      }
    }
  }

  void report(PriceDomain& domain) const {
    const double allowance = kAllowance * count(bidders_) * tie_;
    for (int node = 0; node < count(bidders_); ++node) {
      const double level = bidders_[node].level;
      domain.limit_level(node, network_.nodes[node].is_supply ? Interval{level - allowance, kInfinity}
                                                              : Interval{-kInfinity, level + allowance});
    }
  }

 private:
  static constexpr int kOutside = -1;

  struct Link {
    int route;
    int other;
    double margin;
  };

  struct Bidder {
    double level = 0;
    double rate = 0;   ///< Of its quantity, by its level.
    double spare = 0;  ///< Its quantity less its flows.
    int first = 0;     ///< Its links, in open_.
    int last = 0;
    int parent = kOutside;  ///< In the tree; the root is its own.
    int route = 0;          ///< To the parent.
    double freed = 0;       ///< By its subtree, for each unit that the prices rise.
  };

  double excess(int node, const Link& link) const {
    return bidders_[node].level + bidders_[link.other].level - link.margin;
  }

  /// From a buyer over routes that break even, and back from a seller over routes with a flow. Returns a
  /// seller with something to spare, or -1.
  int grow_tree(int root) {
    tree_.assign(1, root);
    bidders_[root].parent = root;
    for (int next = 0; next < count(tree_); ++next) {
      const int node = tree_[next];
      const bool is_supply = network_.nodes[node].is_supply;
      for (int k = bidders_[node].first; k < bidders_[node].last; ++k) {
        const Link& link = open_[k];
        Bidder& other = bidders_[link.other];
        if (other.parent != kOutside) continue;
        const double least_flow = tie_ * std::min(other.rate, bidders_[node].rate);
        if (is_supply ? flows_[link.route] <= least_flow : excess(node, link) > tie_) continue;
        other.parent = node;
        other.route = link.route;
        tree_.push_back(link.other);
        if (!is_supply && other.spare > tie_ * other.rate) return link.other;
      }
    }
    return -1;
  }

  void augment(int seller) {
    const int root = tree_.front();
    double amount = std::min(bidders_[seller].spare, bidders_[root].spare);
    for (int node = seller; node != root; node = bidders_[node].parent) {
      if (!network_.nodes[node].is_supply) amount = std::min(amount, flows_[bidders_[node].route]);
    }
    for (int node = seller; node != root; node = bidders_[node].parent) {
      flows_[bidders_[node].route] += network_.nodes[node].is_supply ? amount : -amount;
    }
    bidders_[seller].spare -= amount;
    bidders_[root].spare -= amount;
  }

  /// Until the root is served, a flow is used up, or another route breaks even.
  void raise_tree() {
    for (const int node : tree_) bidders_[node].freed = bidders_[node].rate;
    for (int k = count(tree_) - 1; k > 0; --k) {
      bidders_[bidders_[tree_[k]].parent].freed += bidders_[tree_[k]].freed;
    }

    const int root = tree_.front();
    double rise = kInfinity;
    for (const int node : tree_) {
      if (network_.nodes[node].is_supply) continue;
      const Bidder& buyer = bidders_[node];
      rise = std::min(rise, (node == root ? buyer.spare : flows_[buyer.route]) / buyer.freed);
      for (int k = buyer.first; k < buyer.last; ++k) {
        if (bidders_[open_[k].other].parent == kOutside) rise = std::min(rise, excess(node, open_[k]));
      }
    }
    for (const int node : tree_) {
      Bidder& bidder = bidders_[node];
      const double change = network_.nodes[node].is_supply ? rise : -rise;
      bidder.level += change;
      (node == root ? bidder.spare : flows_[bidder.route]) += change * bidder.freed;
    }
  }

  const PriceNetwork& network_;
  double tie_;
  std::vector<Bidder> bidders_;
  std::vector<Link> open_;
  std::vector<double> flows_;
  std::vector<int> tree_;  ///< Parents come before their children.
};

}  // namespace

bool has_least_prices(const PriceNetwork& network) {
  return std::ranges::all_of(network.routes, [&network](const PriceNetwork::Route& route) {
    return route.least_margin == route.margin && network.nodes[route.ends[1]].cap == 0;
  });
}

void raise_to_least_prices(const PriceNetwork& network, PriceDomain& domain) {
  Auction auction(network, domain);
  auction.run();
  auction.report(domain);
}

}  // namespace biperp::network
