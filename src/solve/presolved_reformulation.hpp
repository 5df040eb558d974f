#pragma once

#include "reformulate/levels/reformulation.hpp"
#include "reformulate/presolve/presolve.hpp"

namespace biperp {

/// A reformulation after presolve, and the way back.
struct PresolvedReformulation {
  PresolvedReformulation(const Reformulation& original, const Techniques& techniques);

  presolve::PresolvedProgram reduced;
  Reformulation reformulation;
};

}  // namespace biperp
