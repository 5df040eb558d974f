// This is the coordinator's side of a search on a cluster. It loses no node, whatever becomes of a worker.
#pragma once

#include <map>
#include <vector>

#include "search/tree/node_batch.hpp"
#include "search/tree/node_queue.hpp"

namespace biperp::search {

/// Sends a search's open nodes to other processes. A node's bound counts until its job comes back, and a
/// job that never does leaves its nodes open. It must be the node queue's only user while it lives.
class NodeDispatcher {
 public:
  NodeDispatcher(const Problem& problem, NodeQueue& queue, LinearForms& forms, Incumbent& incumbent,
                 std::function<void()> on_return)
      : problem_(problem),
        queue_(queue),
        forms_(forms),
        incumbent_(incumbent),
        on_return_(std::move(on_return)) {}
  NodeDispatcher(const NodeDispatcher&) = delete;

  bool has_work() const { return queue_.has_work(); }

  /// The open nodes that are not out in a job.
  std::int64_t open_nodes() const { return queue_.state().open_nodes - dispatched_nodes_; }

  /// The best nodes, under a number that the caller has not used before.
  NodeBatch dispatch(int job, int most_nodes);

  /// `rest` is what a SubtreeWorker left of the job. A job counts only the first time that it comes back.
  void complete(int job, const NodeBatch& rest);

  void recall_all();

 private:
  void settle(int job, const DiveReport& report);

  const Problem& problem_;
  NodeQueue& queue_;
  LinearForms& forms_;
  Incumbent& incumbent_;
  std::function<void()> on_return_;
  std::map<int, std::vector<NodeQueue::Taken>> jobs_;
  std::int64_t dispatched_nodes_ = 0;
};

}  // namespace biperp::search
