// The ProductEnforcer takes over a node whose LP optimum meets every pair, integer and switch, in a problem
// with other products. That optimum only bounds the node, since its product columns need not equal the
// products.
//
// A local minimum on the optimum's piece takes its place before the lazy handlers. The node is closed once
// its bound has risen to that point's value: by tangents there, which suffice if the piece is convex, and
// otherwise by narrowing the factors' ranges.
#pragma once

#include <optional>
#include <vector>

#include "search/node/node_result.hpp"
#include "search/node/point_recorder.hpp"
#include "search/products/local_solver.hpp"
#include "search/products/spatial_branching.hpp"

namespace biperp::search {

class ProductEnforcer {
 public:
  /// All that it refers to must outlive it.
  ProductEnforcer(const Problem& problem, Domain& domain, HandlerSet& handlers, PointRecorder& recorder,
                  const Incumbent& incumbent, const SolveContext& context, const SearchSettings& settings);

  /// Renews the budgets that are for one node. If it needs no proof, a node that is one piece ends with its
  /// local minimum.
  void start_node(bool needs_proof);

  /// Both need the node's LP at that optimum. The first is for one that the eager handlers accept.
  NodeResult enforce(const Point& optimum, double bound);
  /// For one that they do not: narrows the node, or adds to their candidates.
  NodeResult assist(const Point& optimum, NodeResult result);

 private:
  lp::LinearProgram piece_of(const Point& point) const;
  const std::optional<Point>& local_minimum(const Point& optimum, const std::vector<double>& prices);

  /// Each returns nothing if the node must be refined further.
  std::optional<NodeResult> judge(const Point& point, double bound);
  std::optional<NodeResult> judge_limit(const Point& point, double bound);
  std::optional<NodeResult> judge_ray(const Point& ray, double bound);
  std::optional<NodeResult> objection(EnforcementResult enforcement, double bound) const;
  /// For a node in whose closure the point lies: closes it if nothing meets its strict inequalities.
  std::optional<NodeResult> close_if_empty(const Point& point);
  std::optional<NodeResult> narrow(const Point& optimum, const SparseVector& broken, double bound,
                                   bool is_needed);

  NodeResult refine(const Point& optimum, const std::vector<double>& prices, double bound);
  std::vector<Cut> tangents_around(const Point& minimum, const std::vector<double>& prices) const;
  std::optional<std::vector<double>> direction_inwards(const Point& point);
  Point witness_of(const Point& limit);
  bool is_reached(double value, double bound) const;
  bool only_seems_to_attain(const Point& point) const;

  const Problem& problem_;
  Domain& domain_;
  HandlerSet& handlers_;
  PointRecorder& recorder_;
  const Incumbent& incumbent_;
  LocalSolver local_solver_;
  FactorTightener tightener_;
  Counter* counter_;
  bool needs_proof_ = true;
  int tightenings_left_ = 0;
  int unbounded_branchings_ = 0;

  // The last local solve at this node.
  std::vector<Literal> solved_piece_;
  std::optional<Point> minimum_;
  bool is_solved_ = false;
};

}  // namespace biperp::search
