// Seeded models with the structure that the techniques look for, and too many pairs for brute force.
#pragma once

#include "biperp/model.hpp"

namespace biperp::testing {

/// A dense monotone M under a few leader variables, which have no upper bound unless `is_boxed`.
Model monotone_lpcc(int seed, int leaders, bool is_boxed);

/// The leader sets the linear costs of a convex QP, whose conditions are written with slacks.
Model bilevel_qp(int seed);

/// The least change, in the 1-norm, that makes an observed point optimal for a QP.
Model inverse_qp(int seed);

/// Firms on a ring, each with a tariff of its own that only enters its price. The operator breaks ties.
Model tariff_market(int seed);

/// Plants with limits meet a demand. The leader sets the offers of some, within ranges, and minds the price.
Model offer_market(int seed);

/// The leader is in the right-hand sides of a sparse LP, which has an equation and a variable without an
/// upper bound.
Model sparse_linear_bilevel(int seed);

}  // namespace biperp::testing
