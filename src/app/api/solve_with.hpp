// The Python module and the tests call solve() through this, to reach settings that are not public.
#pragma once

#include <functional>

#include "biperp/solve.hpp"
#include "solve/optimize.hpp"

namespace biperp {

/// Changes what the options have no word for. It may be empty.
using Adjustment = std::function<void(SolveSettings&)>;

Result solve_with(const Adjustment& adjust, const Model& model, const Options& options);

}  // namespace biperp
