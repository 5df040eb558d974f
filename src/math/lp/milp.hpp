// This hands a follower's MILP to HiGHS, where our own search is slow.
#pragma once

#include <optional>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

/// Minimises with HiGHS, where each column with a positive step must be a multiple of it. Returns every
/// variable's value at an optimum, or nothing for any other ending. The point is confirmed, but that it is
/// the best rests on the word of HiGHS, so badly scaled data and near ties get nothing too. Throws Stopped.
std::optional<std::vector<double>> solve_milp(const LinearProgram& problem, const std::vector<double>& steps,
                                              const Stop& stop);

}  // namespace biperp::lp
