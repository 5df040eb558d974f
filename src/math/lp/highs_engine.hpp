// This makes HiGHS one of our engines, so that its answers are confirmed like any other's.
#pragma once

#include <memory>

#include "math/lp/engine.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

/// The simplex solver of HiGHS, for large or sparse LPs. The arguments must outlive it.
std::unique_ptr<Engine> make_highs_engine(const LinearProgram& problem, const Stop& stop);

}  // namespace biperp::lp
