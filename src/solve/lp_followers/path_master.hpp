// This is the master problem for followers that take shortest paths (road_network.hpp), under a leader whose
// rows do not involve them. After cancellation a toll's revenue is a multiple of the followers' whole cost,
// less a linear function of their flows, and the leader's objective must be of that kind.
//
// Each trip chooses among its candidate paths. Its cost v is that of the chosen path with the tolls that it
// pays, and is at most that of each other path. A binary says whether it uses a tolled arc. What it can pay
// there is bounded by the detour to another path, so every bound follows from the data.
#pragma once

#include <optional>

#include "solve/lp_followers/master_problem.hpp"
#include "solve/plugins.hpp"

namespace biperp {

/// Nothing if the problem is of another kind, or has too many paths. Throws Stopped.
std::optional<MasterProblem> make_path_master(const PluginContext& plugin_context);

}  // namespace biperp
