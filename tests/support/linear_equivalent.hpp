// The reference solver first takes the squares and the multipliers out of a follower's problem.
#pragma once

#include "support/spec.hpp"

namespace biperp::testing {

/// The same leader's problem with no squares and no prices. A single square over pairs becomes an absolute
/// value, which has the same minimisers. Any other such follower becomes its KKT conditions, and so does an
/// LP with products in its objective. The follower's rows must have no products, unless it has pairs or
/// integers.
Spec linear_equivalent(Spec spec);

}  // namespace biperp::testing
