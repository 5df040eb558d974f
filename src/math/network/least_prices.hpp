// Where no route has a tariff of its own and only supply nodes have any, the feasible prices are closed under
// taking minima. So there are least prices, and an ascending auction finds them: it raises the prices of a
// set of nodes for as long as that set demands more than it can supply over its routes that break even. At
// the root they are those of the market with no tariffs.
//
// Each rise is necessary. Take any feasible prices, and those nodes of the set at which they exceed the
// auction's least. These buy only from each other, and hold every customer of their suppliers. So they hold
// the unserved node or lose a flow from outside, and if they had not risen they would demand too much.
#pragma once

#include "math/network/price_domain.hpp"

namespace biperp::network {

bool has_least_prices(const PriceNetwork& network);

/// Narrows the levels' ranges to the least prices, less a margin. The domain must have been propagated.
void raise_to_least_prices(const PriceNetwork& network, PriceDomain& domain);

}  // namespace biperp::network
