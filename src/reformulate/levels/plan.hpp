#pragma once

#include <string>
#include <vector>

#include "math/lcp/matrix_class.hpp"
#include "math/lp/solver.hpp"
#include "model/parts.hpp"

namespace biperp {

/// A part of the follower whose optimality no pairs can express. It needs a rule.
struct RuledPart {
  Part part;
  lcp::MatrixClass matrix;  ///< `general` too if the part has integers.
};

/// An equivalent program of at most two levels, whose first columns are the model's own. All that can be
/// the leader's is: the follower is left with the ruled parts.
struct Plan {
  Program program;
  std::vector<RuledPart> ruled;
  std::vector<std::string> routes;  ///< What was done with the other parts.
};

/// Why the part needs a rule, as in "M is monotone".
std::string trait_of(const Program& program, const RuledPart& ruled);

/// The program must be valid. Throws Error if it is of a kind that is not solved, and Stopped.
Plan make_plan(Program program, const lp::Context& context);

}  // namespace biperp
