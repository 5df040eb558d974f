// This recognises a price network (math/network/price_network.hpp) in a transformed problem, by its numbers
// alone. Totals and prices may be columns that equations define, or be written out in each pair. Once they
// are substituted, two flows are in each other's functions exactly if their routes share a node, with that
// node's slope as the coefficient. So the nodes are the cliques of the pairs' matrix.
#pragma once

#include <memory>
#include <vector>

#include "math/network/price_network.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

struct FoundNetwork {
  network::PriceNetwork network;

  /// By route: the two sides of its pair.
  std::vector<search::Literal> no_flow;
  std::vector<search::Literal> breaks_even;
  std::vector<double> flow_units;  ///< By route: its flow for each unit of its column.
  std::vector<int> route_of;       ///< By variable of the relaxation: whose flow or function it is, or -1.

  double fixed_cost = 0;  ///< The search's objective is this, less the network's value.

  /// The piece on which only these routes have a flow.
  std::vector<search::Literal> piece_of(const std::vector<int>& routes_in_use) const;

  /// How many pivots of the relaxation would take this much work.
  double as_pivots(double work) const;
};

/// Null unless the whole problem is such a network, but for the followers' own objectives. Throws Stopped.
std::shared_ptr<const FoundNetwork> find_price_network(const TransformedProblem& transformed);

}  // namespace biperp
