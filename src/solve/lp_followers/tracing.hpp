// This bounds a problem whose followers are LPs, each of which the leader reaches in one direction.
//
// Without the parameters' columns the relaxation falls into groups. Along a group's response
// (response_trace.hpp), an LP over each piece's faces gives the least that the group can cost the leader, as
// a piecewise linear function of its θ. A small master problem then has those functions in place of the
// groups. Its optimum is a bound, which is attained unless the groups have other pairs or integers.
#pragma once

#include <optional>
#include <vector>

#include "solve/plugins.hpp"

namespace biperp {

struct TracedBound {
  double bound;                ///< It is infinite if nothing is feasible.
  std::vector<double> choice;  ///< By column: the parameters that give it. It may be empty.
};

/// Nothing if the followers are of another kind, or if a trace fails. Throws Stopped.
std::optional<TracedBound> bound_by_tracing(const PluginContext& plugin_context,
                                            const search::ObjectiveTolerance& tolerance, int threads);

}  // namespace biperp
