// These say what a search is to find, and what it returns. They hold for the search's whole life; what may
// change from one run to the next is in search.hpp. Values are in the Problem's own units, and are minimised.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "biperp/result.hpp"
#include "math/util/statistics.hpp"
#include "math/util/techniques.hpp"
#include "search/incumbent.hpp"

namespace biperp::search {

inline constexpr std::int64_t kNoNodeLimit = std::numeric_limits<std::int64_t>::max();

/// Regions that together hold every point that is better than the incumbent. By default, the whole space.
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

  /// Only points below this count: if there is none, the status is `infeasible`.
  double ceiling = kInfinity;

  /// Whether a point must hold to its last digits. If not, the LPs' absolute tolerances apply.
  bool confirms_points = true;

  Point known;  ///< A feasible point that only the DebugSolution sees, or empty.

  Statistics* statistics = nullptr;

  /// Of a technique that works in the nodes.
  Counter* counter(Technique technique) const {
    return counter_in(statistics, StatisticsGroup::node, name_of(technique));
  }
};

struct SearchResult {
  Status status = Status::numerical_trouble;
  Point point;        ///< The best one, or empty. If the problem is unbounded, a far one.
  Point limit_point;  ///< With `not_attained`.
  double value = kInfinity;
  double bound = -kInfinity;
  std::int64_t nodes = 0;
  std::int64_t open_nodes = 0;
  std::string found_by;

  /// After a pause at the node limit: a point outside these nodes is no lower than `settled_bound`.
  std::vector<Node> open;
  double settled_bound = -kInfinity;
};

}  // namespace biperp::search
