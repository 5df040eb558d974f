// This finds a local minimum of a quadratic program, in double-double precision. If the program is convex,
// that is its minimum.
//
// It is the reduced-gradient method (Murtagh and Saunders, 1978). Beside the basic variables, some
// "superbasic" ones are off their bounds. Conjugate gradients minimise over those, so that no matrix but the
// sparse basis is kept.
#pragma once

#include <span>
#include <vector>

#include "math/lp/precise_simplex.hpp"

namespace biperp::lp {

/// The term  weight * first'(z - start) * second'(z - start)  of an objective.
struct CurvatureTerm {
  double weight;
  const SparseVector* first;
  const SparseVector* second;
};

/// Minimises the LP's cost plus the terms. The start has a value for each column, and need not be feasible.
/// With `optimal` and `unbounded` the point meets every row to its last digits. That is all that is certain,
/// and no other status proves anything. Throws Stopped.
PreciseSolution minimize_quadratic(const LinearProgram& problem, const std::vector<CurvatureTerm>& curvature,
                                   std::span<const double> start, const Stop& stop);

}  // namespace biperp::lp
