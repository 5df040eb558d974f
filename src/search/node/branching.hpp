#pragma once

#include <array>
#include <vector>

#include "search/node/propagator.hpp"

namespace biperp::search {

/// A pair or an integer that a point breaks. Every feasible point is on one of the two sides.
struct BranchingCandidate {
  int id;
  std::array<Literal, 2> sides;
  std::array<double, 2> distances;  ///< From the point to each side.
};

/// What the child on one side assumes. So that the two do not overlap, the first also denies the second's
/// side, if the node leaves that open.
std::vector<Literal> child_literals(const BranchingCandidate& candidate, int side, const Domain& domain);

std::vector<BranchingCandidate> branching_candidates(const Problem& problem, const LinearForms& forms,
                                                     const Point& point);

/// Reliability branching (Achterberg, Koch and Martin, 2005): a candidate is scored by the rise in the bound
/// per unit of distance that its sides have shown so far, and is probed until that record is long enough.
class Brancher {
 public:
  struct Choice {
    BranchingCandidate candidate;
    std::array<double, 2> gains{};    ///< Estimates.
    std::array<bool, 2> is_closed{};  ///< Proved to hold nothing below the cutoff.
    double closed_bound = kInfinity;  ///< The lowest bound of a closed side.
  };

  Brancher(const Problem& problem, const Propagator& propagator, bool may_probe);

  /// With a finite bound, the LP must be at its optimum, and is probed.
  Choice choose(const std::vector<BranchingCandidate>& candidates, Domain& domain, double bound,
                double cutoff);

  void record(const BranchingCandidate& candidate, int side, double gain);

 private:
  struct Record {
    double total = 0;
    int samples = 0;
  };

  Choice estimate(const BranchingCandidate& candidate) const;
  bool is_reliable(const BranchingCandidate& candidate) const;
  void probe(Choice& choice, Domain& domain, double bound, double cutoff);

  const Propagator& propagator_;
  bool may_probe_;
  double root_bound_ = kInfinity;
  std::vector<std::array<Record, 2>> records_;
  Record overall_;
};

}  // namespace biperp::search
