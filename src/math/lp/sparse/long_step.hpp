// This is the dual ratio test with bound flips. The dual step passes the breakpoints of boxed variables for
// as long as moving those to their other bounds still leaves the row infeasible. Breakpoints within the
// tolerance of each other form a group, whose largest entry is its pivot (Harris, 1973).
#pragma once

#include <vector>

#include "math/lp/sparse/sparse_basis.hpp"

namespace biperp::lp {

class LongStepTest {
 public:
  /// The entering variable with its entry of the row, or the index -1 if no move can mend the violation. The
  /// row's basic variable must move in the direction `sign`. Entries up to the threshold count as zero.
  Entry choose(const SparseBasis& basis, const SparseVector& row, double sign, double violation,
               double threshold);

  /// The variables that must go to their other bounds.
  const std::vector<int>& flips() const { return flips_; }

 private:
  struct Breakpoint {
    double ratio;
    Entry entry;
  };
  struct Group {
    Entry pivot;
    int flips_before;
  };

  std::vector<Breakpoint> breakpoints_;
  std::vector<Group> groups_;
  std::vector<int> flips_;
};

}  // namespace biperp::lp
