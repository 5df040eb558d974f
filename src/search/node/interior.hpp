// A node may have strict inequalities, which its LP ignores. These functions find a point that meets them.
#pragma once

#include "search/node/domain.hpp"

namespace biperp::search {

struct Interior {
  enum class Kind { found, empty, unsure };

  Kind kind = Kind::empty;
  Point point;
};

/// Looks for an exact point of the node that meets all its strict literals, given `start`, which lies in
/// the closure. The LP is left as it was, but for its last solution.
///
/// The node is convex, so it has such a point as soon as each strict literal is met somewhere: take the
/// average. Each round maximises the total slack of the literals that no point has met yet.
/// Only from a precise start, whose LPs are precise too, can the answer be `empty`.
Interior find_interior(Domain& domain, const Point& start);

/// The same, among the optimal solutions of the LP, which must just have been solved.
Interior find_optimal_interior(Domain& domain, const Point& start);

}  // namespace biperp::search
