// The root phase chooses how a problem's tree is searched. It runs a plain search for a few nodes, which
// settles an easy problem and tends to find a point of a hard one. It then tries the strongest technique that
// the structure allows: parametric pivoting, which gives the tree its first nodes, or the monotone cut, which
// extends the LP.
//
// If no technique helps, the plain search simply goes on. A strengthened search
// inherits the incumbent, the pseudocosts, the clauses and the cuts, and its own root is solved once. Beside
// it the plain search keeps a small share of the work, in case the problem is easy without the technique.
// Where that share ends in the middle of a dive, it loses that dive and its basis.
#pragma once

#include "solve/hooked_search.hpp"

namespace biperp {

/// In both results, the points' first entries are the task's columns. Both throw search::PointLost.
search::SearchResult solve_root_and_tree(const SearchTask& task);

/// Goes on with the tree of a snapshot. The task's problem must be the snapshot's.
search::SearchResult resume_tree(const SearchTask& task, const Techniques& techniques,
                                 search::NodeBatch batch);

}  // namespace biperp
