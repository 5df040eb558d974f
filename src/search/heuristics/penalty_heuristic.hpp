// This heuristic looks for a first feasible point by a sequence of LPs, in a solver of its own.
#pragma once

#include <memory>

#include "math/lp/solver.hpp"
#include "search/problem.hpp"

namespace biperp::search {

/// Alternates between picking the nearer side of each pair and solving the relaxation with a penalty on the
/// distance to the sides picked. The penalty grows on pairs that stay broken (after Kleinert and Schmidt,
/// 2021). Unlike solving the pairs alone, it respects every row throughout. Null if there are no pairs.
std::unique_ptr<Heuristic> make_penalty_heuristic(const Problem& problem, const SolveContext& context);

}  // namespace biperp::search
