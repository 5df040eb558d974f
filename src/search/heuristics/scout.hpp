#pragma once

#include <string>
#include <vector>

#include "search/tree/diver.hpp"

namespace biperp::search {

/// Gives the heuristics their turns between dives, within a share of the pivots.
class Scout {
 public:
  Scout(const Problem& problem, const Forms& forms, Diver& diver, const Standing& standing)
      : problem_(problem), forms_(forms), diver_(diver), standing_(standing) {}

  /// `relaxed` solves some node's LP, or is empty. No point is below `bound`.
  void run(const Point& relaxed, double bound);

 private:
  void polish(double bound);
  void explore(const std::vector<Literal>& region, const std::string& finder);

  const Problem& problem_;
  const Forms& forms_;
  Diver& diver_;
  const Standing& standing_;

  int next_heuristic_ = 0;
  std::int64_t turns_taken_ = 0;
  double pivots_ = 0;
  double polished_value_ = kInfinity;
};

}  // namespace biperp::search
