#pragma once

#include <string>
#include <vector>

#include "math/lcp/matrix_class.hpp"
#include "math/lp/solver.hpp"
#include "model/parts.hpp"

namespace biperp {

/// A part of the follower whose optimality no pairs can express. It needs a handler.
struct FollowerBlock {
  Part part;
  lcp::MatrixClass matrix;  ///< `general` too if the part has integers.
};

/// An equivalent program of at most two levels, whose first columns are the model's own. All that can be
/// the leader's is: the follower is left with the blocks.
struct Reformulation {
  Program program;
  std::vector<FollowerBlock> blocks;
  std::vector<std::string> methods;  ///< What was done with the other parts.
};

/// Why the part needs a handler, as in "M is monotone".
std::string trait_of(const Program& program, const FollowerBlock& block);

/// The program must be valid. Throws Error if it is of a kind that is not solved, and Stopped.
Reformulation reformulate(Program program, const SolveContext& context);

}  // namespace biperp
