// A primal heuristic names a small region that may hold a good point. The search explores it briefly, with
// all its usual checks, so a bad guess costs only time.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "search/point.hpp"

namespace biperp::search {

/// Only one thread calls it.
class Heuristic {
 public:
  virtual ~Heuristic() = default;

  /// Its row in the statistics, and its credit in the progress table.
  virtual std::string name() const = 0;

  /// The work of its proposals so far.
  virtual std::int64_t pivots() const { return 0; }

  /// A local search needs only the incumbent. It takes the place of the walk to adjacent pieces, and its
  /// larger share. Each of its proposals must count some pivots.
  virtual bool is_local_search() const { return false; }

  /// If not, it is asked for a first point before the root's LP is solved, and `relaxed` is then empty.
  virtual bool needs_relaxation() const { return true; }

  /// `relaxed` solves some node's LP. `best` is the incumbent, or empty.
  virtual std::optional<std::vector<Literal>> propose(const Point& relaxed, const Point& best,
                                                      const LinearForms& forms) = 0;
};

}  // namespace biperp::search
