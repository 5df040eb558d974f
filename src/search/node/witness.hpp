// Where the optimum is not attained, the user still gets a feasible point near it. This finds that point.
#pragma once

#include <functional>

#include "search/node/domain.hpp"

namespace biperp::search {

/// A real point of the node on the way to a limit point, or an empty one. Too near, and the tolerances cannot
/// tell it from the limit; too far, and it may not be feasible. `rise` is the objective's gain from t = 0 to
/// t = 1, relative to its size.
Point find_witness(const Point& limit, double rise, Domain& domain,
                   const std::function<bool(const Point&)>& is_feasible);

}  // namespace biperp::search
