#pragma once

#include <cstdint>
#include <vector>

#include "search/search.hpp"
#include "solve/custody.hpp"

namespace biperp {

/// Searches plainly for `patience` nodes, which settles an easy problem and tends to find a point of a hard
/// one. Then it starts again with the strongest technique that the stage's structure allows.
///
/// The points' first entries are the stage's columns. So are those of `settings.known`. Throws PointLost.
search::Outcome minimize_by_structure(const Stage& stage, const lp::Context& context,
                                      search::Settings settings, std::int64_t patience,
                                      const Custody& custody);

}  // namespace biperp
