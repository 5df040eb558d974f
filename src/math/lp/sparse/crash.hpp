// This guesses a first basis. An equation's own variable is sure to leave, and a column that may have either
// sign is likely to enter. One LU factorization matches as many of them as it can, which saves a pivot for
// each.
#pragma once

#include <vector>

#include "math/lp/linear_program.hpp"

namespace biperp::lp {

/// By row: the variable that is basic in its place. Throws Stopped.
std::vector<int> crash_basis(const LinearProgram& problem, const std::vector<SparseVector>& columns);

}  // namespace biperp::lp
