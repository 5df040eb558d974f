#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "search/node/node_processor.hpp"
#include "search/search.hpp"

namespace biperp::search {

/// The next dive's budget. A longer dive saves pivots, and wanders further from the best bound.
inline int longer_dive(int budget) {
  constexpr int kLongestDive = 256;
  return std::min(2 * budget, kLongestDive);
}

/// Searches below a node depth first, where each child starts from its parent's basis.
class TreeWorker {
 public:
  struct Report {
    std::vector<Node> open;           ///< What the budget did not cover.
    double closed_bound = kInfinity;  ///< The lowest bound of a node that was settled.
    double unsure_bound = kInfinity;  ///< The lowest bound of a node that could not be.
    Point relaxed;                    ///< The first node's LP optimum, if it has one.
    std::int64_t nodes = 0;
  };

  TreeWorker(const Problem& problem, LinearForms& forms, const SolveContext& context,
             const SearchSettings& settings, Incumbent& incumbent);

  /// Examines at most `budget` nodes. Throws Stopped, after which the worker is of no further use.
  Report dive(const Node& node, int budget, const std::string& finder);

  /// The root's LP optimum and its bound. The point is empty if it breaks no pair and no integrality.
  std::pair<Point, double> look_at_root();

  std::int64_t pivots() { return domain_.lp().pivots(); }

 private:
  /// Assumes what holds everywhere and solves the LP there. Returns false if nothing is feasible.
  bool start();

  NodeResult examine(int cut_rounds);

  /// Both return the bound that the node's first LP gave.
  double visit(double bound);
  double visit_child(const std::vector<Literal>& literals, double bound);

  void branch_on_candidate(const Brancher::Choice& choice, double bound);
  void branch_on_clause(Clause clause, double bound);
  std::optional<std::array<Literal, 2>> undecided_branching();
  void branch_blindly(double bound);

  const Problem& problem_;
  LinearForms& forms_;
  const Stop& stop_;
  Incumbent& incumbent_;
  Domain domain_;
  NodeProcessor processor_;
  Propagator propagator_;
  Brancher brancher_;
  bool starts_at_root_;
  std::optional<bool> is_feasible_;  ///< Once started.
  int root_literals_ = 0;
  int budget_ = 0;
  int blind_branchings_ = 0;
  std::string finder_;
  Report report_;
};

}  // namespace biperp::search
