// This is the first step of a solve. From the last level up, it hands the leader all that can be stated
// without an objective of its own: by the paper's theorems, or by KKT conditions (docs/method.md).
#pragma once

#include <string>
#include <vector>

#include "math/lp/solve_context.hpp"
#include "math/util/statistics.hpp"
#include "math/util/techniques.hpp"
#include "reformulate/levels/follower_block.hpp"

namespace biperp {

/// An equivalent program, whose first columns are the model's own. It has a second level only if some block
/// needs a handler. Its rows and the leader's objective are linear, with a column for each product.
struct Reformulation {
  Program program;
  std::vector<FollowerBlock> blocks;
  std::vector<std::string> methods;  ///< For the user: what was done with the parts that need no handler.
  Objective model_objective;         ///< The leader's, as written.
};

/// Why the block needs a handler, as in "M is monotone".
std::string trait_of(const Program& program, const FollowerBlock& block);

/// The program must be valid. Throws Error if it is of a kind that is not solved, and Stopped.
Reformulation reformulate(Program program, const SolveContext& context, const Techniques& techniques = {},
                          Statistics* statistics = nullptr);

/// The same, but the products that do not cancel stay in the leader's objective and rows. The only product
/// columns are the switches of lower levels' rows, whose first factor is the binary.
Reformulation reformulate_levels(Program program, const SolveContext& context,
                                 const Techniques& techniques = {}, Statistics* statistics = nullptr);

}  // namespace biperp
