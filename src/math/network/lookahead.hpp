// This bounds the two children of a branching on a route, without solving their LPs: it keeps the node's
// multipliers, and lets each demand node choose again among the modes that are left. Where routes have no
// tariffs, one that breaks even closes many others, so these bounds are worth having.
#pragma once

#include <vector>

#include "math/network/lagrangian.hpp"

namespace biperp::network {

class Lookahead {
 public:
  /// Both must outlive it, and stay as they are.
  Lookahead(const PriceDomain& domain, const Lagrangian& lagrangian);

  /// By how much the bound falls at least. It may stop counting at `enough`.
  double fall_if_breaking_even(int route, double enough) const;
  double fall_if_closed(int route) const;

 private:
  const PriceDomain& domain_;
  const Lagrangian& lagrangian_;
  SparseVector gains_;       ///< Of the routes that beat being idle, by demand node and then greatest first.
  std::vector<int> starts_;  ///< By node, in gains_.
};

}  // namespace biperp::network
