// This finds the pairs to branch on where an LP follower's costs are constant, and only its own conditions
// read its multipliers. The relaxation then falls into a primal part, which alone gives the bound, and a dual
// cone. Setting a multiplier to zero never raises the bound, so pseudocosts and probes see only half of a
// branching.
//
// At a point that is no best response, the follower has a direction h that lowers its cost d'y. Each feasible
// point makes tight one of the constraints Ay <= b that h approaches, so a node ends once all of their
// multipliers are zero. An LP finds an h that approaches few constraints, and costly ones:
//
//   min Σ w_k max(0, A_k h)  with  d'h = -1,   the dual of   max t  with  A'λ + t d = 0,  0 <= λ <= w.
//
// The weight w_k stands for the size of the tree in which constraint k is tight. It is infinite if k is tight
// at the point, and zero if the node has λ_k = 0. This only guides a choice among pairs, so no proof rests on
// it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "search/node/domain.hpp"

namespace biperp::search {

class DirectionBrancher {
 public:
  /// The expected rise of the bound on one side of a pair.
  using Gain = std::function<double(const BranchingCandidate&, int side)>;

  /// An open pair, which the optimum of the node's LP need not break.
  struct Blocker {
    BranchingCandidate candidate;
    int tight_side;
    double rate;  ///< A_k h.
  };

  /// Both must outlive it.
  DirectionBrancher(const Problem& problem, const SolveContext& context);

  bool has_cones() const { return !cones_.empty(); }

  /// Whether one side of this pair is in a dual cone.
  bool covers(int pair) const { return cone_of_[pair] >= 0; }

  /// The constraints that h approaches, fastest first, in the cone of a pair that the optimum of the node's
  /// LP breaks. `gap` is the rise that would close the node. None if the follower has no such direction.
  std::vector<Blocker> blockers(const BranchingCandidate& broken, const Domain& node, double gap,
                                const Gain& gain);

 private:
  /// A pair, as seen from a cone.
  struct Member {
    int pair;
    int dual_side;
    int variable;  ///< In the cone's LP.
  };

  /// Columns without a cost that share no row with the others, and their rows. Each variable has one *apex*,
  /// at which all of its bounds and literals lie.
  struct DualCone {
    std::vector<int> variables;  ///< In the relaxation: the columns, and then the rows.
    std::vector<double> apexes;
    std::vector<Member> members;
    std::unique_ptr<lp::Solver> lp;  ///< Over t, and then each variable less t times its apex.
  };

  void add_cone(std::vector<int> variables, const std::vector<int>& pairs);
  lp::LinearProgram homogeneous_lp(const DualCone& cone) const;
  BranchingCandidate candidate_of(int pair, int handler, const Domain& node) const;

  const Problem& problem_;
  const SolveContext& context_;
  std::vector<DualCone> cones_;
  std::vector<int> cone_of_;  ///< By pair, or -1.
};

}  // namespace biperp::search
