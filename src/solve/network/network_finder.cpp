#include "solve/network/network_finder.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "math/lp/engine.hpp"
#include "math/util/stop.hpp"
#include "solve/network/flow_system.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

using network::PriceNetwork;

/// Each node of the search holds two dense matrices of this order.
constexpr int kMostNetworkNodes = 300;

/// The network's widenings cover rounding error only if its slopes lie within this factor, and no intercept
/// exceeds the highest level by more.
constexpr double kWidestNetworkScale = 1e4;

bool is_same_coefficient(double first, double second) {
  return std::abs(first - second) <= tolerance::kBackward * std::max(std::abs(first), std::abs(second));
}

class NetworkFinder {
 public:
  NetworkFinder(const TransformedProblem& transformed, FlowSystem system)
      : transformed_(transformed),
        system_(std::move(system)),
        nodes_(network_.nodes),
        routes_(network_.routes) {}

  std::shared_ptr<const FoundNetwork> find() {
    // A network with no cycle has so few choices that the LP does better.
    if (!read_routes() || !find_cliques() || !add_private_nodes() || count(routes_) < count(nodes_) ||
        !read_tariffs() || !choose_sides() || !is_well_scaled()) {
      return nullptr;
    }
    const Program& program = transformed_.program;
    auto found = std::make_shared<FoundNetwork>();
    found->route_of.assign(program.columns.size() + program.rows.size() + program.pairs.size(), -1);
    for (int route = 0; route < count(routes_); ++route) {
      const Pair& pair = program.pairs[system_.pairs[route]];
      const search::FormIndex form = pair_form(program, system_.pairs[route]);
      found->no_flow.push_back(search::at_most(search::form_of(pair.column), 0));
      found->breaks_even.push_back(search::at_most(form, greatest_form(pair)));
      found->flow_units.push_back(transformed_.column_units[pair.column]);
      found->route_of[pair.column] = found->route_of[variable_of(form)] = route;
    }
    found->fixed_cost = system_.cost.constant;
    found->network = std::move(network_);
    return found;
  }

 private:
  bool read_routes() {
    for (int route = 0; route < count(system_.pairs); ++route) {
      const Pair& pair = transformed_.program.pairs[system_.pairs[route]];
      const double unit = function_unit(transformed_, system_.pairs[route]);
      const Affine& function = system_.functions[route];
      if (std::isinf(pair.least_added)) return false;
      routes_.push_back({.ends{-1, -1},
                         .margin = -function.constant - unit * pair.least_added,
                         .least_margin = -function.constant - unit * pair.most_added});
      SparseVector& row = matrix_.emplace_back();
      for (const auto& [column, value] : function.terms) {
        const int flow = system_.flow_of[column];
        if (flow >= 0 && value < 0) return false;
        flow >= 0 ? row.push_back({flow, value}) : tariffs_[column].push_back({route, value});
      }
      compress(row);
    }
    return std::ranges::all_of(system_.cost.terms, [this](const Entry& cost) {
      const int flow = system_.flow_of[cost.index];
      if (flow >= 0) routes_[flow].value = -cost.value;
      return flow >= 0;
    });
  }

  int shared_nodes(int route, int other) const {
    return static_cast<int>(std::ranges::count_if(routes_[route].ends, [&](int node) {
      return node >= 0 && (node == routes_[other].ends[0] || node == routes_[other].ends[1]);
    }));
  }

  bool add_node(std::vector<int> routes, double slope) {
    for (const int route : routes) {
      std::array<int, 2>& ends = routes_[route].ends;
      if (ends[1] >= 0) return false;
      ends[ends[0] < 0 ? 0 : 1] = count(nodes_);
    }
    nodes_.push_back({.slope = slope, .routes = std::move(routes)});
    return count(nodes_) <= kMostNetworkNodes;
  }

  /// Two neighbours and all their common neighbours meet at one node, since a network has no triangle.
  bool find_cliques() {
    for (int route = 0; route < count(routes_); ++route) {
      Stop::poll_periodically(route);
      for (const auto& [other, slope] : matrix_[route]) {
        if (other == route || shared_nodes(route, other) > 0) continue;
        std::vector<int> members;
        for (const Entry& term : matrix_[route]) {
          if (entry_of(matrix_[other], term.index) != 0) members.push_back(term.index);
        }
        if (!add_node(std::move(members), slope)) return false;
      }
    }
    return true;
  }

  /// A node with one route shows only on the diagonal.
  bool add_private_nodes() {
    for (int route = 0; route < count(routes_); ++route) {
      const auto [first, second] = routes_[route].ends;
      const double own = entry_of(matrix_[route], route);
      if (own == 0 || (first < 0 && !add_node({route}, own / 2))) return false;
      if (second < 0 && !add_node({route}, own - nodes_[routes_[route].ends[0]].slope)) return false;
      if (!has_networks_row(route)) return false;
    }
    return true;
  }

  /// Whether the route's row of the matrix is the one that its two nodes give.
  bool has_networks_row(int route) const {
    SparseVector row;
    for (const int node : routes_[route].ends) {
      for (const int other : nodes_[node].routes) row.push_back({other, nodes_[node].slope});
    }
    compress(row);
    return std::ranges::equal(row, matrix_[route], [](const Entry& first, const Entry& second) {
      return first.index == second.index && is_same_coefficient(first.value, second.value);
    });
  }

  /// The node to all of whose routes, and no others, a tariff adds alike. Otherwise -1.
  int payer_of(const SparseVector& charges) const {
    const auto is_charged = [rate = charges.front().value](int route, const Entry& charge) {
      return route == charge.index && is_same_coefficient(rate, charge.value);
    };
    for (const int node : routes_[charges.front().index].ends) {
      if (std::ranges::equal(nodes_[node].routes, charges, is_charged)) return node;
    }
    return -1;
  }

  /// Each must be a node's or a route's. Its least amount joins the margins.
  bool read_tariffs() {
    for (const auto& [column, charges] : tariffs_) {
      const double rate = charges.front().value * transformed_.column_units[column];
      const double least = rate * transformed_.ranges[column][rate > 0 ? 0 : 1];
      const double cap = rate * transformed_.ranges[column][rate > 0 ? 1 : 0] - least;
      const int node = payer_of(charges);
      if (std::isinf(least) || cap < 0 || (node < 0 && count(charges) > 1)) return false;
      if (node >= 0) nodes_[node].cap += cap;
      for (const Entry& charge : charges) {
        PriceNetwork::Route& route = routes_[charge.index];
        route.margin -= least;
        route.least_margin -= node >= 0 ? least : least + cap;
        route.closes_at_margin &= node >= 0 || cap == 0;
        system_.sizes[charge.index] += std::abs(least);
      }
    }
    return true;
  }

  /// Puts the neighbours of a placed node on the other side, and so on. Returns false at an odd cycle.
  bool place_neighbours(int node, std::vector<bool>& is_placed) {
    is_placed[node] = true;
    for (const int route : nodes_[node].routes) {
      std::array<int, 2>& ends = routes_[route].ends;
      const int other = ends[0] + ends[1] - node;
      if (!is_placed[other]) {
        nodes_[other].is_supply = !nodes_[node].is_supply;
        if (!place_neighbours(other, is_placed)) return false;
      }
      if (nodes_[other].is_supply == nodes_[node].is_supply) return false;
      if (!nodes_[ends[0]].is_supply) std::swap(ends[0], ends[1]);
    }
    return true;
  }

  /// Supply and demand are alike but for a sign. The side with tariffs is called supply.
  bool choose_sides() {
    std::vector<bool> is_placed(nodes_.size());
    for (const bool needs_tariff : {true, false}) {
      for (int node = 0; node < count(nodes_); ++node) {
        const bool starts = !is_placed[node] && (nodes_[node].cap > 0 || !needs_tariff);
        if (starts && !place_neighbours(node, is_placed)) return false;
      }
    }
    return true;
  }

  bool is_well_scaled() {
    network_.highest_level = std::ranges::max(routes_, {}, &PriceNetwork::Route::margin).margin;
    const auto [least, greatest] = std::ranges::minmax(nodes_, {}, &PriceNetwork::Node::slope);
    const auto matters = [](const PriceNetwork::Route& route) {
      return route.margin > 0 && route.value != 0;
    };
    return std::ranges::any_of(routes_, matters) && greatest.slope <= kWidestNetworkScale * least.slope &&
           largest_magnitude(system_.sizes) <= kWidestNetworkScale * network_.highest_level;
  }

  const TransformedProblem& transformed_;
  FlowSystem system_;
  PriceNetwork network_;
  std::vector<PriceNetwork::Node>& nodes_;
  std::vector<PriceNetwork::Route>& routes_;
  std::vector<SparseVector> matrix_;     ///< By route: the flows in its function.
  std::map<int, SparseVector> tariffs_;  ///< By column: the routes that pay it.
};

}  // namespace

std::vector<search::Literal> FoundNetwork::piece_of(const std::vector<int>& routes_in_use) const {
  std::vector<search::Literal> piece = no_flow;
  for (const int route : routes_in_use) piece[route] = breaks_even[route];
  return piece;
}

double FoundNetwork::as_pivots(double work) const { return work / (lp::kPivotWork * count(route_of)); }

std::shared_ptr<const FoundNetwork> find_price_network(const TransformedProblem& transformed) {
  std::optional<FlowSystem> system = flow_system(transformed);
  if (!system) return nullptr;
  return NetworkFinder(transformed, std::move(*system)).find();
}

}  // namespace biperp
