// Branch and bound over clauses. docs/method.md says why it is right, and why it ends.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "biperp/result.hpp"
#include "math/lp/solver.hpp"
#include "math/util/techniques.hpp"
#include "search/incumbent.hpp"
#include "search/problem.hpp"

namespace biperp::search {

class NodeDispatcher;
struct NodeBatch;

struct SearchResult {
  Status status = Status::numerical_trouble;
  Point point;        ///< The best one, or empty. If the problem is unbounded, a far one.
  Point limit_point;  ///< With `not_attained`.
  double value = kInfinity;
  double bound = -kInfinity;
  std::int64_t nodes = 0;
  std::int64_t open_nodes = 0;
  std::string found_by;

  /// After a stop at the node limit: a point outside these nodes is no lower than `settled_bound`.
  std::vector<Node> open;
  double settled_bound = -kInfinity;
};

/// The first nodes: regions that together hold every point that is better than the incumbent. By default, the
/// whole space.
struct InitialNodes {
  std::vector<double> bounds{-kInfinity};  ///< Each point lies in some region whose bound is no higher.
  std::function<std::vector<Literal>(int region)> literals = [](int /*region*/) {
    return std::vector<Literal>();
  };

  /// The bound of the points outside them all, which must be within the gap of the incumbent.
  double bound_elsewhere = kInfinity;
};

struct SearchSettings {
  ObjectiveTolerance objective_tolerance;
  Techniques techniques;
  InitialNodes initial_nodes;

  Point incumbent;  ///< A feasible point to start from, or empty.
  Point known;      ///< A feasible point that only the DebugSolution sees, or empty.

  /// Whether a point must hold to its last digits. If not, the LPs' absolute tolerances apply.
  bool confirms_points = true;

  int threads = 1;
  std::int64_t nodes_alone = 0;  ///< The other threads start after this many nodes.

  /// If set, it gets the open nodes once the clock shows `seconds_alone`, and other threads wait for it.
  std::function<void(NodeDispatcher&)> dispatch;
  double seconds_alone = 0;

  /// If set, it is offered the whole search between dives, and once more at the end.
  std::function<void(const std::function<NodeBatch()>& take, bool is_last)> keep;

  /// If set, it replaces the cover and the incumbent, and its open nodes are moved out. `forms` must be new.
  NodeBatch* resumed = nullptr;

  /// Only points below this count: if there is none, the status is `infeasible`.
  double ceiling = kInfinity;

  /// Stops the search with the status `time_limit`, and with its open nodes listed.
  std::int64_t node_limit = std::numeric_limits<std::int64_t>::max();

  /// Is shown the state of the search between dives, without the point.
  std::function<void(const SearchResult&)> observer;
};

/// `forms` must be of the problem's relaxation. Throws PointLost.
SearchResult minimize(const Problem& problem, LinearForms& forms, const SolveContext& context,
                      const SearchSettings& settings);

}  // namespace biperp::search
