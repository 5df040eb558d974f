// The exact optimum of a study: the follower is solved in fractions at each choice that the leader has.
//
// Each number stands for its shortest decimal, as a user would have typed it. The follower is an LP or a
// separable convex QP, perhaps with a few binaries. The leader's variables are bounded integers, and at most
// one continuous tax on the follower's variables, for which only the ends and the breakpoints can be best.
#pragma once

#include <vector>

#include "model/program.hpp"
#include "support/oracle.hpp"

namespace biperp::studies {

/// The leader and the follower both minimise. Among the follower's best responses an operator first picks
/// those that are cheapest by its own costs, and then the leader picks.
testing::Truth enumerate_choices(const Program& program, const SparseVector& operator_costs = {});

/// One best response to the leader's entries of `values`, or nothing.
std::vector<double> exact_response(const Program& program, const std::vector<double>& values);

}  // namespace biperp::studies
