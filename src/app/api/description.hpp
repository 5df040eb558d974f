// This says what a model is and how it is solved, for describe() and for Options::on_start.
#pragma once

#include "biperp/solve.hpp"
#include "math/util/techniques.hpp"
#include "reformulate/levels/reformulation.hpp"

namespace biperp {

Description description_of(const Program& program, const Reformulation& reformulation,
                           const Techniques& techniques, const SolveContext& context);

}  // namespace biperp
