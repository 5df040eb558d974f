// The NodeProcessor solves the present node's LP, and either closes the node or finds something to branch on.
// Its steps have the numbers of docs/method.md.
//
// The LP ignores strictness, so its optimum z* may lie just outside the node. A clause that z* breaks is then
// perhaps one that the node already meets, and branching on it would go nowhere. The processor turns instead
// to a point of the node: another optimum if there is one, or else z* + t (z - z*) for an inner point z and
// an infinitesimal t. If every handler accepts that, the bound is a limit of feasible points.
//
// The fast LPs have absolute tolerances, which can hide a near tie. So they may branch, and prune by a
// certificate, but a point that they accept must be confirmed without those tolerances. If it is not, or
// anything else is in doubt, the node is solved again with precise LPs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "search/node/handler_set.hpp"
#include "search/node/node_result.hpp"
#include "search/node/point_recorder.hpp"
#include "search/node/separation.hpp"
#include "search/products/product_enforcer.hpp"

namespace biperp::search {

/// The finder of the nodes on which the proof rests. Any other is a heuristic, whose bounds are not used.
inline constexpr const char* kTreeSearch = "search";

/// How hard to cut at one node.
struct CutEffort {
  int rounds;
  double least_progress;  ///< Cutting goes on while a round closes this share of the gap.
  bool asks_pool;
};

class NodeProcessor {
 public:
  /// All that it refers to must outlive it.
  NodeProcessor(const Problem& problem, Domain& domain, HandlerSet& handlers, Separation& separation,
                Incumbent& incumbent, const SolveContext& context, const SearchSettings& settings);

  /// `finder` gets the credit for a new incumbent. The result has no cuts, and is neither `pending` nor
  /// `narrowed`.
  NodeResult process(const std::string& finder, CutEffort effort);

  /// Only the LP with its cuts, and what the handlers that are not lazy say of its optimum.
  NodeResult solve_with_cuts(CutEffort effort);

  /// The last LP optimum.
  const Point& relaxed() const { return relaxed_; }

 private:
  NodeResult solve_relaxation(lp::ProofLevel proof);
  lp::LpStatus solve_lp(lp::ProofLevel proof);
  NodeResult bound_and_enforce(CutEffort effort);
  NodeResult settle(NodeResult result);
  NodeResult seek_advice(NodeResult result);
  NodeResult move_inside(double bound);
  NodeResult enforce(const Point& point, double bound);
  NodeResult accept(const Point& point, double bound);
  void record_limit(const Point& point);

  const Problem& problem_;
  Domain& domain_;
  HandlerSet& handlers_;
  Separation& separation_;
  Incumbent& incumbent_;
  bool confirms_points_;
  Counter* lp_counter_;
  Counter* precise_lp_counter_;
  PointRecorder recorder_;
  std::optional<ProductEnforcer> products_;
  Point relaxed_;
};

}  // namespace biperp::search
