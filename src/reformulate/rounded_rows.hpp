// Rows with rounded data, such as shares of 0.3333333333 that must add up to 1, are meant to be feasible. A
// follower with such rows has no response, and its multipliers have a ray, so no tolerance in the search can
// stand in for mending them.
#pragma once

#include <optional>
#include <vector>

#include "math/lp/solve_context.hpp"
#include "model/program.hpp"

namespace biperp {

struct WidenedProgram {
  Program program;
  std::vector<RowIndex> rows;  ///< Those that changed.
};

/// An LP finds the least total violation of the linear rows. If no row misses its bound by more than
/// tolerance::kFeasible, in scaled units, those that do miss it get twice that much room. Nothing if none
/// misses it, or one by more. Throws Stopped.
std::optional<WidenedProgram> widen_rounded_rows(const Program& program, const SolveContext& context);

}  // namespace biperp
