#pragma once

#include <optional>
#include <string>
#include <vector>

#include "search/incumbent.hpp"
#include "search/node/branching.hpp"

namespace biperp::search {

/// What is to be done with a node.
struct NodeResult {
  enum class Kind {
    done,   ///< It holds nothing better than what is now known.
    whole,  ///< The LP's optimum breaks no candidate, and has yet to be judged. Never returned by examine().
    candidates,  ///< Branch on one of them.
    clause,      ///< Branch on it.
    unsure,      ///< The arithmetic gave out.
  };

  Kind kind = Kind::done;
  double bound = kInfinity;
  std::vector<BranchingCandidate> candidates;
  Clause clause;
};

/// Solves the present node's LP, and either settles the node or finds a condition to branch on. The steps
/// have the numbers of docs/method.md.
///
/// The LP ignores strictness, so its optimum z* may lie just outside the node. A clause that z* breaks is
/// then perhaps one that the node already meets, and branching on it would go nowhere. The node processor
/// turns instead to a point of the node: another optimum if there is one, or else z* + t (z - z*) for an
/// inner point z and an infinitesimal t. If every handler accepts that, the bound is a limit of feasible
/// points.
///
/// The fast LPs have absolute tolerances, which can hide a near tie. So they may branch, and prune by a
/// certificate, but a point that they accept must be confirmed without those tolerances. If it is not, or
/// anything else is in doubt, the node is examined again with precise LPs.
class NodeProcessor {
 public:
  NodeProcessor(const Problem& problem, LinearForms& forms, Domain& domain, Incumbent& incumbent,
                bool confirms_points);

  /// `finder` gets the credit for a new best point. Cuts are added for at most that many rounds.
  NodeResult examine(const std::string& finder, int cut_rounds);

  /// Only the LP, and the candidates that its optimum breaks.
  NodeResult solve_relaxation(lp::ProofLevel proof);

  /// Adds cuts for as long as they raise the bound at all.
  void cut_deeply();

  /// The last LP optimum.
  const Point& relaxed() const { return relaxed_; }

 private:
  NodeResult solve_with_cuts(int rounds, double least_progress);
  NodeResult settle(NodeResult result);
  NodeResult seek_advice(NodeResult result);
  NodeResult move_inside(double bound);
  NodeResult enforce(const Point& point, double bound);
  NodeResult accept(const Point& point, double bound);
  EnforcementResult ask_handlers(const Point& point);
  bool holds_already(const Clause& clause) const;
  void try_repair(Point point, SparseVector repair);
  void record(const Point& point);
  void record_limit(const Point& point);
  double objective(const std::vector<double>& values) const { return problem_.objective(values); }

  const Problem& problem_;
  LinearForms& forms_;
  Domain& domain_;
  Incumbent& incumbent_;
  bool confirms_points_;
  std::vector<std::unique_ptr<ConstraintHandler>> handlers_;
  Point relaxed_;
  std::string finder_;
};

}  // namespace biperp::search
