// Presolve makes a smaller program with the same optimal value, and records the way back from its points. It
// keeps every pair, in order. A program with a follower also keeps its rows and the follower's columns.
#pragma once

#include <vector>

#include "math/util/statistics.hpp"
#include "math/util/techniques.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "reformulate/presolve/postsolve.hpp"

namespace biperp::presolve {

struct PresolvedProgram {
  Program program;

  /// Renumbered. A block is dropped if a reduction gave one of its own columns another meaning; its pairs
  /// stay.
  std::vector<FollowerBlock> blocks;

  Postsolve postsolve;
};

/// Throws Stopped.
PresolvedProgram reduce(const Reformulation& reformulation, const Techniques& techniques,
                        Statistics* statistics = nullptr);

}  // namespace biperp::presolve
