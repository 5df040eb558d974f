// Where the optimum is not attained, the user still gets a feasible point near it. This finds that point.
#pragma once

#include <array>
#include <functional>

#include "search/node/domain.hpp"

namespace biperp::search {

/// A real point of the node on the way to a limit point, or an empty one. Too near, and the tolerances cannot
/// tell it from the limit; too far, and it may not be feasible.
///
/// The objective gains  rise[0] t + rise[1] t²,  relative to its size. `make_feasible` may move a point a
/// little, and returns whether it is then feasible.
Point find_witness(const Point& limit, std::array<double, 2> rise, Domain& domain,
                   const std::function<bool(Point&)>& make_feasible);

}  // namespace biperp::search
