// This is a worker's side of a search on a cluster. One thread uses it at a time.
#pragma once

#include "search/heuristics/heuristic_scheduler.hpp"
#include "search/tree/node_batch.hpp"

namespace biperp::search {

/// Searches the nodes that a NodeDispatcher sends. From one batch to the next it keeps what it has learnt:
/// the root's basis, the branching records and the clauses.
class SubtreeWorker {
 public:
  /// The problem and the context must outlive it.
  SubtreeWorker(const Problem& problem, const Techniques& techniques, const SolveContext& context);

  /// Returns what is left after the first dive that ends past that time. Throws Stopped, and is then of no
  /// further use.
  NodeBatch search(const NodeBatch& batch, double seconds);

 private:
  const Problem& problem_;
  SearchSettings settings_;
  LinearForms forms_;
  Incumbent incumbent_;
  TreeWorker worker_;
  HeuristicScheduler scheduler_;
  bool is_new_ = true;
};

}  // namespace biperp::search
