// All the steps of one solve share a SolveContext: the choice of LP engine, the vector kernels, and the
// limits. It must outlive whatever is made with it.
#pragma once

#include "biperp/options.hpp"
#include "math/lp/kernels.hpp"
#include "math/util/stop.hpp"

namespace biperp {

struct SolveContext {
  LpEngine engine = LpEngine::automatic;
  const lp::Kernels* kernels = &lp::available_kernels().front();
  Stop stop;
};

}  // namespace biperp
