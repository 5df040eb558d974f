// A TreeWorker is one thread's part of a search. It takes an open node and dives below it depth first, where
// each child starts from its parent's basis. Every dive starts from the root's basis and cuts.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "search/node/branching.hpp"
#include "search/node/node_processor.hpp"

namespace biperp::search {

/// Enough to settle the few pairs that a heuristic's or a relaxator's region leaves open.
inline constexpr int kNodesForRegion = 30;

/// The next dive's budget. A longer dive saves pivots, and wanders further from the best bound.
inline int longer_dive(int budget) {
  constexpr int kLongestDive = 256;
  return std::min(2 * budget, kLongestDive);
}

/// What one worker can hand on to another. It holds in every node.
struct LearntState {
  Pseudocosts pseudocosts;
  std::vector<Clause> clauses;
  CutPool cuts;
};

struct DiveReport {
  std::vector<Node> open;           ///< What the budget did not cover.
  double closed_bound = kInfinity;  ///< The lowest bound of a node that was settled.
  double unsure_bound = kInfinity;  ///< The lowest bound of a node that could not be.
  Point relaxed;                    ///< The first node's LP optimum, if it has one.
  std::int64_t nodes = 0;
};

class TreeWorker {
 public:
  /// All that it refers to must outlive it.
  TreeWorker(const Problem& problem, LinearForms& forms, const SolveContext& context,
             const SearchSettings& settings, Incumbent& incumbent, LearntState learnt = {});
  TreeWorker(const TreeWorker&) = delete;

  /// Processes at most `budget` nodes. After an exception, such as Stopped, only learnt() may be called.
  DiveReport dive(const Node& node, int budget, const std::string& finder);

  /// The root's LP optimum and its bound. The point is empty if there is nothing to branch on.
  std::pair<Point, double> look_at_root();

  std::int64_t pivots() const { return domain_.lp().pivots() + (relaxator_ ? relaxator_->pivots() : 0); }
  LearntState learnt() const;

 private:
  /// Assumes what holds everywhere, and perhaps solves the LP there. Returns false if nothing is feasible.
  bool start(bool solves_root);
  bool assume_root();
  bool solve_root();

  void cut_at_root();
  NodeResult process(CutEffort effort);

  /// Returns true if the relaxator has closed the node or branched on it. It may raise the bound.
  bool ask_relaxator(double& bound);
  void branch_in_turn(const std::vector<Literal>& literals, double bound);

  /// Both return the bound that the node's first LP gave.
  double visit(double bound);
  double visit_child(const std::vector<Literal>& literals, double bound);

  void branch_on_candidate(const Brancher::Choice& choice, double bound);
  void branch_on_clause(Clause clause, double bound);
  void branch_as_fallback(double bound);

  const Problem& problem_;
  LinearForms& forms_;
  const Stop& stop_;
  Incumbent& incumbent_;
  Domain domain_;
  HandlerSet handlers_;
  Separation separation_;
  NodeProcessor processor_;
  Brancher brancher_;
  std::unique_ptr<Relaxator> relaxator_;
  Counter* relaxator_counter_ = nullptr;
  bool asks_relaxator_ = false;
  Counter* node_counter_;
  bool starts_at_root_;
  std::optional<bool> is_feasible_;  ///< Once started.
  bool has_solved_root_ = false;
  int root_literals_ = 0;
  int budget_ = 0;
  int fallback_branchings_ = 0;
  std::string finder_;
  DiveReport report_;
};

}  // namespace biperp::search
