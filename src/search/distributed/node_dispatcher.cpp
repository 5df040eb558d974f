#include "search/distributed/node_dispatcher.hpp"

#include <utility>

namespace biperp::search {

NodeBatch NodeDispatcher::dispatch(int job, int most_nodes) {
  std::vector<NodeQueue::Taken>& nodes = jobs_[job];
  while (count(nodes) < most_nodes && queue_.has_work()) {
    if (auto node = queue_.take(incumbent_)) nodes.push_back(std::move(*node));
  }
  dispatched_nodes_ += count(nodes);
  DiveReport report;
  report.open.assign(nodes.begin(), nodes.end());
  return wrap(report, incumbent_, problem_, forms_);
}

void NodeDispatcher::complete(int job, const NodeBatch& rest) {
  if (!jobs_.contains(job)) return;
  incumbent_.learn_from(rest.incumbent);
  settle(job, unwrap(rest, problem_, forms_));
  on_return_();
}

void NodeDispatcher::recall_all() {
  while (!jobs_.empty()) {
    DiveReport untouched;
    untouched.open.assign(jobs_.begin()->second.begin(), jobs_.begin()->second.end());
    settle(jobs_.begin()->first, untouched);
  }
}

void NodeDispatcher::settle(int job, const DiveReport& report) {
  const std::vector<NodeQueue::Taken> nodes = std::move(jobs_.extract(job).mapped());
  dispatched_nodes_ -= count(nodes);
  queue_.give_back(nodes, report, incumbent_);
}

}  // namespace biperp::search
