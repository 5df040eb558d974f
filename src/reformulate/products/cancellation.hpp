// Adding multiples of the identities (identities.hpp) to the leader's objective, or to a row, changes nothing
// at feasible points. This chooses them so that the products cancel, or leave a convex rest, or leave few.
//
// The same weight on a whole KKT system is strong duality, which makes a toll's revenue linear. That weight
// on all but a producer's own units does the same for its revenue at nodal prices. Under a monotone M, a
// tax's revenue y'Nx becomes  -y'My - q'y,  which is concave.
#pragma once

#include "model/program.hpp"

namespace biperp {

/// Rewrites the leader's objective and rows, and may add columns, rows and pairs. Columns from
/// `first_multiplier` on tend to have no range, so it avoids leaving products of them. Returns whether
/// anything changed. Throws Stopped.
bool cancel_products(Program& program, int first_multiplier);

/// 1 if only a high value of the row can break it, -1 if only a low one, and 0 if either.
double sense_of(const Row& row);

}  // namespace biperp
