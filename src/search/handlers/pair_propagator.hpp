// This is the bound propagation of the complementarity handler. Each inference is weakened by its rounding
// error.
#pragma once

#include <vector>

#include "search/node/domain.hpp"

namespace biperp::search {

/// Draws conclusions from the bounds on the pairs whose functions are short. Where many of them share a
/// column, as firms share their total output, one branching then settles most of the others.
///
/// Of a pair "y is at its bound, or a'z <= b", three things can follow from the node's bounds:
///  - a'z <= b holds whenever y is at its bound, so it always does;
///  - a'z <= b cannot hold, so y is at its bound;
///  - both sides limit y in the same direction, so the weaker limit holds.
class PairPropagator {
 public:
  explicit PairPropagator(const Problem& problem);

  /// Returns false if the node is empty.
  bool run(Domain& domain) const;

 private:
  /// y is at its bound, or else the other side holds.
  struct ShortPair {
    Literal at_bound;
    Literal other;
    double own_rate;  ///< The other side is  own_rate * y + rest <= limit.
    SparseVector rest;
    double limit;
  };

  static bool narrow_columns(Domain& domain, FormIndex form);
  static bool settle(Domain& domain, const ShortPair& pair);

  std::vector<ShortPair> pairs_;
};

}  // namespace biperp::search
