#pragma once

#include "biperp/solve.hpp"
#include "math/util/techniques.hpp"
#include "reformulate/levels/plan.hpp"

namespace biperp {

Description description_of(const Program& program, const Plan& plan, const Techniques& techniques,
                           const lp::Context& context);

}  // namespace biperp
