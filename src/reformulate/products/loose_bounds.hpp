// People write 1e9 or 1e20 for "no bound". In an identity such a bound becomes a coefficient, which spoils
// the LPs. This removes each one that the other constraints keep out of reach.
#pragma once

#include "math/lp/solve_context.hpp"
#include "model/program.hpp"

namespace biperp {

/// It treats the leader's pairs, KKT conditions among them: a column's loose bound becomes infinite, and the
/// multiplier of a row with a loose constant is fixed at 0. The feasible points stay the same. Throws
/// Stopped.
void remove_loose_bounds(Program& program, const SolveContext& context);

}  // namespace biperp
