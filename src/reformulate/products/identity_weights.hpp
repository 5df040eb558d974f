// This chooses a weight α_i for each identity so that monomials cancel. Each monomial is an equation in α. In
// a KKT system none has more than two unknowns, so one pass over a graph solves them.
#pragma once

#include <vector>

#include "math/util/linear.hpp"

namespace biperp {

/// Values for the unknowns that make each function zero, as far as that is found possible. Equations that tie
/// two unknowns, with no constant, come first. Where the others disagree about a value, it is the one that
/// most ask for.
std::vector<double> solve_for_weights(int unknowns, const std::vector<Affine>& equations);

}  // namespace biperp
