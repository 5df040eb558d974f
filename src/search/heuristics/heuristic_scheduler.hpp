// This gives the heuristics their turns between dives, within a share of the pivots. It explores each region
// that they propose with a short dive, whose open nodes are dropped, so nothing that is proved depends on it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "search/tree/tree_worker.hpp"

namespace biperp::search {

class HeuristicScheduler {
 public:
  /// The forms and the incumbent are the worker's. All must outlive it.
  HeuristicScheduler(const Problem& problem, const LinearForms& forms, TreeWorker& worker,
                     const Incumbent& incumbent, const SearchSettings& settings);

  /// `relaxed` solves some node's LP, or is empty. No point is below `bound`.
  void run(const Point& relaxed, double bound);

  /// For the heuristics that need no LP optimum.
  void run_before_root();

  /// Returns whether the incumbent improved.
  bool explore(const std::vector<Literal>& region, const std::string& finder);

 private:
  void take_turn(Heuristic& heuristic, const Point& relaxed);
  void polish(double bound);
  void search_locally(Heuristic& heuristic, double bound);

  const Problem& problem_;
  const LinearForms& forms_;
  TreeWorker& worker_;
  const Incumbent& incumbent_;
  Statistics* statistics_;

  std::vector<Heuristic*> in_turn_;
  Heuristic* local_search_ = nullptr;
  int next_heuristic_ = 0;
  std::int64_t offers_ = 0;
  double pivots_ = 0;
  double polished_value_ = kInfinity;
};

}  // namespace biperp::search
