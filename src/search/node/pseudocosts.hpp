// Pseudocosts record how far the bound rose on each side of past branchings, per unit of distance. They only
// guide the choice of a branching, so any values are safe.
#pragma once

#include <array>
#include <vector>

#include "search/constraint_handler.hpp"

namespace biperp::search {

class Pseudocosts {
 public:
  void record(const BranchingCandidate& candidate, int side, double gain);

  /// The expected rise in the bound. A side with no record gets the mean rate of all the others.
  double estimate(const BranchingCandidate& candidate, int side) const;

  int samples(const BranchingCandidate& candidate, int side) const {
    return record_of(candidate, side).samples;
  }

 private:
  struct Record {
    double total = 0;
    int samples = 0;
  };

  Record record_of(const BranchingCandidate& candidate, int side) const;

  std::vector<std::vector<std::array<Record, 2>>>
      records_;  ///< By handler and id, as far as any was recorded.
  Record overall_;
};

}  // namespace biperp::search
