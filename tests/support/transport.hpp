// Seeded spatial markets with tariffs. All numbers are exact in binary, and often whole, so ties abound.
#pragma once

#include "biperp/model.hpp"

namespace biperp::testing {

struct TransportShape {
  /// How a node's price enters its routes' functions.
  enum class Writing {
    totals,  ///< By a total that a pair defines.
    sums,    ///< By all its flows.
    prices,  ///< By a price that a row defines. There is then no operator.
  };

  int supply_nodes = 3;
  int demand_nodes = 3;
  Writing writing = Writing::totals;
  bool has_operator = true;  ///< Otherwise the leader picks among the equilibria.
};

/// The seed decides who pays tariffs, within which bounds, and which routes are missing. The leader
/// minimises.
Model transport_market(int seed, const TransportShape& shape);

}  // namespace biperp::testing
