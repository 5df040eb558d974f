// This gives a second opinion on `infeasible`, and shares little with the search that claimed it.
#pragma once

#include <optional>
#include <vector>

#include "math/lp/solver.hpp"
#include "model/program.hpp"

namespace biperp {

/// Fixes the leader's variables at their lower bounds, at their upper ones, and in between, and solves the
/// levels below directly. Returns the first such point that passes the check. Each choice gets this budget of
/// work. Throws Stopped.
std::optional<std::vector<double>> try_leader_choices(const Program& program, double budget,
                                                      const SolveContext& context);

}  // namespace biperp
