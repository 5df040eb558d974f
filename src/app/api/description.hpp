#pragma once

#include "biperp/solve.hpp"
#include "math/util/techniques.hpp"
#include "reformulate/levels/reformulation.hpp"

namespace biperp {

Description description_of(const Program& program, const Reformulation& reformulation,
                           const Techniques& techniques, const SolveContext& context);

}  // namespace biperp
