// This heuristic is an iterated local search for a quadratic objective over pairs. It pushes the incumbent
// some way in a random direction, descends from there to a local minimum, and repeats that from the better of
// the two. Where it is stuck, it takes the worse.
#pragma once

#include <memory>

#include "search/problem.hpp"

namespace biperp::search {

/// Null unless the problem has pairs, has products in the objective alone, has no switch and no other
/// handler, and is small and dense. The problem must outlive it.
std::unique_ptr<Heuristic> make_descent_heuristic(const Problem& problem);

}  // namespace biperp::search
