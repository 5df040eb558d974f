// This gives each product that did not cancel a column of its own, so that the leader's objective and all
// rows are linear. The convex part of an expression becomes a sum of squares, and the rest a few terms column
// * form.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/subproblem.hpp"
#include "reformulate/levels/follower_block.hpp"

namespace biperp {

/// Returns, for the user, what kinds of product the objective and the rows have now. Throws Stopped.
std::vector<std::string> lift_products(Program& program, const std::vector<FollowerBlock>& blocks);

/// The products in a follower's objective, as the sum of  parameter * form,  by the subproblem's columns. The
/// objective must be linear in its own columns.
std::map<int, SparseVector> priced_quantities(const Subproblem& subproblem);

}  // namespace biperp
