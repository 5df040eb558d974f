#pragma once

#include "reformulate/levels/plan.hpp"
#include "reformulate/presolve/presolve.hpp"

namespace biperp {

/// A plan after presolve, and the way back.
struct PresolvedPlan {
  PresolvedPlan(const Plan& original, const Techniques& techniques);

  presolve::Reduced reduced;
  Plan plan;
};

}  // namespace biperp
