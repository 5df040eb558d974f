// This bounds a problem whose followers are LPs, each of which the leader reaches in one direction.
//
// Without the parameters' columns the relaxation falls into groups. Along a group's response
// (response_trace.hpp), an LP over each piece's faces gives the least that the group can cost the leader, as
// a piecewise linear function of its θ. A small master problem then has those functions in place of the
// groups. Its optimum is a bound, which is attained unless the groups have other pairs or integers.
#pragma once

#include <variant>
#include <vector>

#include "solve/lp_followers/master_problem.hpp"
#include "solve/plugins.hpp"

namespace biperp {

struct TracedBound {
  double bound;                ///< It is infinite if nothing is feasible.
  std::vector<double> choice;  ///< By column: the parameters that give it. It may be empty.
};

/// With only one direction in all, the best piece is the answer, and no master is needed. There is neither if
/// the followers are of another kind, or if a trace fails. Throws Stopped.
using Trace = std::variant<std::monostate, TracedBound, MasterProblem>;
Trace trace_followers(const PluginContext& plugin_context, int threads);

}  // namespace biperp
