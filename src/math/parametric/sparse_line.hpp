// This maps the critical regions of a large sparse problem with one parameter and a definite matrix. The
// solution is then unique and continuous, so the cells are intervals, and no face needs a region of its own.
#pragma once

#include <array>
#include <optional>

#include "math/parametric/critical_region_map.hpp"

namespace biperp::parametric {

/// As map_line(), by the pivots of lcp::LocalPivoter. Nothing if the problem is not of that kind, or those
/// pivots give up. Throws Stopped.
std::optional<CriticalRegionMap> map_sparse_line(const ParametricProblem& task, std::array<double, 2> range,
                                                 double start);

}  // namespace biperp::parametric
