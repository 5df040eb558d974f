#include "search/tree/node_queue.hpp"

#include <algorithm>
#include <utility>

namespace biperp::search {

NodeQueue::NodeQueue(const Problem& problem, const InitialNodes& initial_nodes, Incumbent incumbent)
    : initial_nodes_(initial_nodes),
      codec_(problem),
      incumbent_(std::move(incumbent)),
      closed_bound_(initial_nodes.bound_elsewhere) {
  for (int piece = 0; piece < count(initial_nodes.bounds); ++piece) {
    push({initial_nodes.bounds[piece], -1 - piece, {}});
  }
}

void NodeQueue::push(Open open) {
  open_.push_back(std::move(open));
  std::push_heap(open_.begin(), open_.end());
}

void NodeQueue::exchange(Incumbent& incumbent) {
  incumbent_.learn_from(incumbent);
  incumbent.learn_from(incumbent_);
}

std::optional<NodeQueue::Taken> NodeQueue::take(Incumbent& incumbent) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return is_closed_ || has_open_work() || taken_.empty(); });
  exchange(incumbent);
  if (is_closed_ || !has_open_work()) return std::nullopt;
  // The copy comes first, so that a failed allocation cannot lose the node.
  const Open& best = *taken_.insert(open_.front()).first;
  std::pop_heap(open_.begin(), open_.end());
  open_.pop_back();
  lock.unlock();
  return Taken{node_of(best), best.order};
}

Node NodeQueue::node_of(const Open& open) const {
  return {open.order < 0 ? initial_nodes_.literals(static_cast<int>(-1 - open.order))
                         : codec_.unpack(open.literals),
          open.bound};
}

void NodeQueue::give_back(std::span<const Taken> taken, const DiveReport& report, Incumbent& incumbent) {
  const std::lock_guard lock(mutex_);
  exchange(incumbent);
  // The deepest was left first, and among equal bounds it should be the first out.
  for (int k = count(report.open) - 1; k >= 0; --k) {
    push({report.open[k].bound, pushed_++, codec_.pack(report.open[k].literals)});
  }
  for (const Taken& node : taken) taken_.erase({node.bound, node.order, {}});
  closed_bound_ = std::min(closed_bound_, report.closed_bound);
  unsure_bound_ = std::min(unsure_bound_, report.unsure_bound);
  nodes_ += report.nodes;
  changed_.notify_all();
}

NodeBatch NodeQueue::snapshot(LinearForms& forms) const {
  const std::lock_guard lock(mutex_);
  NodeBatch batch{.incumbent = incumbent_,
                  .open = {},
                  .forms = {},
                  .closed_bound = closed_bound_,
                  .unsure_bound = unsure_bound_,
                  .nodes = nodes_};
  const double cutoff = incumbent_.cutoff();
  std::size_t size = 0;
  for (const Open& open : open_) size += open.bound < cutoff ? NodeList::size_of(open.literals) : 0;
  for (const Open& open : taken_) size += NodeList::size_of(open.literals);
  batch.open.bytes.reserve(size);
  const auto add = [&](const Open& open) {
    if (open.bound >= cutoff) {
      batch.closed_bound = std::min(batch.closed_bound, open.bound);
    } else {
      batch.open.add(open.bound, open.order < 0 ? codec_.pack(node_of(open).literals) : open.literals);
    }
  };
  std::ranges::for_each(open_, add);
  std::ranges::for_each(taken_, add);
  forms.catch_up();
  batch.forms = forms.added();
  return batch;
}

void NodeQueue::restore(NodeBatch batch, LinearForms& forms) {
  const std::lock_guard lock(mutex_);
  for (SparseVector& terms : batch.forms) forms.index_of(std::move(terms));
  open_.clear();
  batch.open.for_each([this](double bound, std::string literals) {
    push({bound, pushed_++, std::move(literals)});
  });
  incumbent_.learn_from(batch.incumbent);
  closed_bound_ = batch.closed_bound;
  unsure_bound_ = batch.unsure_bound;
  nodes_ = batch.nodes;
}

void NodeQueue::raise_bounds(double bound) {
  const std::lock_guard lock(mutex_);
  for (Open& open : open_) open.bound = std::max(open.bound, bound);
  std::make_heap(open_.begin(), open_.end());
}

void NodeQueue::shed() {
  const std::lock_guard lock(mutex_);
  while (open_.size() > 1) open_.pop_back();
}

void NodeQueue::share(Incumbent& incumbent) {
  const std::lock_guard lock(mutex_);
  exchange(incumbent);
}

bool NodeQueue::has_work() const {
  const std::lock_guard lock(mutex_);
  return !is_closed_ && has_open_work();
}

void NodeQueue::close(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  if (!failure_) failure_ = std::move(failure);
  changed_.notify_all();
}

void NodeQueue::rethrow_failure() const {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

void NodeQueue::reopen() {
  const std::lock_guard lock(mutex_);
  for (; !taken_.empty(); taken_.erase(taken_.begin())) push(*taken_.begin());
  is_closed_ = false;
  failure_ = nullptr;
}

SearchResult NodeQueue::unlocked_state() const {
  double open_bound = open_.empty() ? kInfinity : open_.front().bound;
  if (!taken_.empty()) open_bound = std::min(open_bound, taken_.rbegin()->bound);
  SearchResult result;
  result.value = incumbent_.value;
  const double proved = incumbent_.raised(std::min({open_bound, closed_bound_, unsure_bound_}));
  result.bound = std::min({proved, incumbent_.value, incumbent_.limit});
  result.nodes = nodes_;
  result.open_nodes = static_cast<std::int64_t>(open_.size() + taken_.size());
  result.found_by = incumbent_.found_by;
  return result;
}

SearchResult NodeQueue::state() const {
  const std::lock_guard lock(mutex_);
  return unlocked_state();
}

DiveReport NodeQueue::summary() const {
  const std::lock_guard lock(mutex_);
  DiveReport report{.open = {},
                    .closed_bound = closed_bound_,
                    .unsure_bound = unsure_bound_,
                    .relaxed = {},
                    .nodes = nodes_};
  for (const Open& open : open_) {
    if (open.bound < incumbent_.cutoff()) {
      report.open.push_back(node_of(open));
    } else {
      report.closed_bound = std::min(report.closed_bound, open.bound);
    }
  }
  return report;
}

void NodeQueue::list_open(SearchResult& result) const {
  DiveReport report = summary();
  const std::lock_guard lock(mutex_);
  result.open = std::move(report.open);
  result.settled_bound = incumbent_.raised(report.closed_bound);
  // It is not kept where a node was unsure or had a limit, so that could be anywhere.
  const double elsewhere = std::min(unsure_bound_, incumbent_.limit);
  if (elsewhere < kInfinity || !taken_.empty()) result.open = {{{}, result.bound}};
}

Status NodeQueue::final_status() const {
  if (incumbent_.is_unbounded()) return Status::unbounded;
  if (unsure_bound_ < incumbent_.cutoff()) return Status::numerical_trouble;
  if (incumbent_.limit_is_best()) return Status::not_attained;
  return incumbent_.has_point() ? Status::optimal : Status::infeasible;
}

SearchResult NodeQueue::conclude(std::optional<Status> stopped) const {
  const std::lock_guard lock(mutex_);
  SearchResult result = unlocked_state();
  result.status = stopped && !incumbent_.is_unbounded() ? *stopped : final_status();
  if (result.status == Status::unbounded) result.bound = -kInfinity;
  result.point = incumbent_.best;
  if (result.status == Status::not_attained) {
    result.point = incumbent_.witness;
    result.limit_point = incumbent_.limit_point;
  }
  return result;
}

}  // namespace biperp::search
