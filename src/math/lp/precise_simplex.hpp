// This is the primal simplex method in double-double precision, for LPs that the fast engines leave in doubt.
//
// It has no absolute tolerance. A number is zero only where the terms that give it cancel to the rounding
// error of the data, so its answers do not depend on units. It is some ten times as slow for each pivot, and
// starts from the basis at which another engine stopped.
#pragma once

#include <span>
#include <vector>

#include "math/lp/engine.hpp"
#include "math/lp/precise_basis.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

struct PreciseSolution {
  LpStatus status = LpStatus::failed;  ///< Or `optimal`, `infeasible` or `unbounded`.
  std::vector<double> values;          ///< By variable.
  PreciseVector multipliers;           ///< As Engine::get_multipliers() has them.
  std::vector<double> ray;             ///< By variable, with a largest entry of 1 among the columns.
  std::vector<int> nonbasic;
};

/// The start may be any list of nonbasic variables, with every variable's value, or both may be empty.
/// Throws Stopped.
PreciseSolution solve_precisely(const LinearProgram& problem, std::span<const int> nonbasic,
                                std::span<const double> values, const Stop& stop);

/// Only phase one. Returns whether it found a feasible point. Throws Stopped.
bool make_feasible(PreciseBasis& basis, const Stop& stop);

}  // namespace biperp::lp
