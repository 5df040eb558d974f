#pragma once

#include <string>
#include <vector>

#include "search/tree/tree_worker.hpp"

namespace biperp::search {

/// Gives the heuristics their turns between dives, within a share of the pivots.
class HeuristicScheduler {
 public:
  HeuristicScheduler(const Problem& problem, const LinearForms& forms, TreeWorker& worker,
                     const Incumbent& incumbent)
      : problem_(problem), forms_(forms), worker_(worker), incumbent_(incumbent) {}

  /// `relaxed` solves some node's LP, or is empty. No point is below `bound`.
  void run(const Point& relaxed, double bound);

 private:
  void polish(double bound);
  void explore(const std::vector<Literal>& region, const std::string& finder);

  const Problem& problem_;
  const LinearForms& forms_;
  TreeWorker& worker_;
  const Incumbent& incumbent_;

  int next_heuristic_ = 0;
  std::int64_t turns_taken_ = 0;
  double pivots_ = 0;
  double polished_value_ = kInfinity;
};

}  // namespace biperp::search
