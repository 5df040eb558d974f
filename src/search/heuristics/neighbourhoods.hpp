// These heuristics search regions around the incumbent, and so need one.
#pragma once

#include <vector>

#include "search/problem.hpp"

namespace biperp::search {

/// The pieces that touch the best point: each pair keeps its side, unless the point is on both.
std::vector<Literal> adjacent_pieces(const Problem& problem, const LinearForms& forms, const Point& best);

/// Fixes the pairs and integers on which the best point and an LP optimum agree (Danna, Rothberg and
/// Le Pape, 2005).
std::unique_ptr<Heuristic> make_rins_heuristic(const Problem& problem);

}  // namespace biperp::search
