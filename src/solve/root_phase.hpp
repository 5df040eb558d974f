#pragma once

#include <cstdint>
#include <vector>

#include "search/search.hpp"
#include "solve/search_hooks.hpp"

namespace biperp {

/// Searches plainly for `patience` nodes, which settles an easy problem and tends to find a point of a hard
/// one. Then it starts again with the strongest technique that the transformed problem's structure allows.
///
/// The points' first entries are the transformed problem's columns. So are those of `settings.known`. Throws
/// PointLost.
search::SearchResult solve_transformed(const TransformedProblem& transformed, const SolveContext& context,
                                       search::SearchSettings settings, std::int64_t patience,
                                       const SearchHooks& hooks);

}  // namespace biperp
