#include "search/tree/frontier.hpp"

#include <algorithm>
#include <utility>

namespace biperp::search {

Frontier::Frontier(const Problem& problem, const Cover& cover, Standing standing)
    : cover_(cover), packer_(problem), standing_(std::move(standing)), closed_bound_(cover.bound_elsewhere) {
  for (int piece = 0; piece < count(cover.bounds); ++piece) push({cover.bounds[piece], -1 - piece, {}});
}

void Frontier::push(Open open) {
  open_.push_back(std::move(open));
  std::push_heap(open_.begin(), open_.end());
}

void Frontier::exchange(Standing& standing) {
  standing_.learn_from(standing);
  standing.learn_from(standing_);
}

std::optional<Frontier::Taken> Frontier::take(Standing& standing) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return is_closed_ || has_open_work() || taken_.empty(); });
  exchange(standing);
  if (is_closed_ || !has_open_work()) return std::nullopt;
  // The copy comes first, so that a failed allocation cannot lose the node.
  const Open& best = *taken_.insert(open_.front()).first;
  std::pop_heap(open_.begin(), open_.end());
  open_.pop_back();
  lock.unlock();
  return Taken{node_of(best), best.order};
}

Node Frontier::node_of(const Open& open) const {
  return {open.order < 0 ? cover_.literals(static_cast<int>(-1 - open.order)) : packer_.unpack(open.literals),
          open.bound};
}

void Frontier::give_back(std::span<const Taken> taken, const Diver::Report& report, Standing& standing) {
  const std::lock_guard lock(mutex_);
  exchange(standing);
  // The deepest was left first, and among equal bounds it should be the first out.
  for (int k = count(report.open) - 1; k >= 0; --k) {
    push({report.open[k].bound, pushed_++, packer_.pack(report.open[k].literals)});
  }
  for (const Taken& node : taken) taken_.erase({node.bound, node.order, {}});
  closed_bound_ = std::min(closed_bound_, report.closed_bound);
  unsure_bound_ = std::min(unsure_bound_, report.unsure_bound);
  nodes_ += report.nodes;
  changed_.notify_all();
}

Parcel Frontier::snapshot(Forms& forms) const {
  const std::lock_guard lock(mutex_);
  Parcel parcel{.standing = standing_,
                .open = {},
                .forms = {},
                .closed_bound = closed_bound_,
                .unsure_bound = unsure_bound_,
                .nodes = nodes_};
  const double cutoff = standing_.cutoff();
  std::size_t size = 0;
  for (const Open& open : open_) size += open.bound < cutoff ? NodeList::size_of(open.literals) : 0;
  for (const Open& open : taken_) size += NodeList::size_of(open.literals);
  parcel.open.bytes.reserve(size);
  const auto add = [&](const Open& open) {
    if (open.bound >= cutoff) {
      parcel.closed_bound = std::min(parcel.closed_bound, open.bound);
    } else {
      parcel.open.add(open.bound, open.order < 0 ? packer_.pack(node_of(open).literals) : open.literals);
    }
  };
  std::ranges::for_each(open_, add);
  std::ranges::for_each(taken_, add);
  forms.catch_up();
  for (int form = 0; form < forms.size(); ++form) {
    if (!forms.is_in_relaxation(form)) parcel.forms.push_back(forms.terms(form));
  }
  return parcel;
}

void Frontier::restore(Parcel parcel, Forms& forms) {
  const std::lock_guard lock(mutex_);
  for (SparseVector& terms : parcel.forms) forms.number_of(std::move(terms));
  open_.clear();
  parcel.open.for_each([this](double bound, std::string literals) {
    push({bound, pushed_++, std::move(literals)});
  });
  standing_.learn_from(parcel.standing);
  closed_bound_ = parcel.closed_bound;
  unsure_bound_ = parcel.unsure_bound;
  nodes_ = parcel.nodes;
}

void Frontier::shed() {
  const std::lock_guard lock(mutex_);
  while (open_.size() > 1) open_.pop_back();
}

void Frontier::share(Standing& standing) {
  const std::lock_guard lock(mutex_);
  exchange(standing);
}

bool Frontier::has_work() const {
  const std::lock_guard lock(mutex_);
  return !is_closed_ && has_open_work();
}

void Frontier::close(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  if (!failure_) failure_ = std::move(failure);
  changed_.notify_all();
}

void Frontier::rethrow_failure() const {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

Outcome Frontier::unlocked_state() const {
  double open_bound = open_.empty() ? kInfinity : open_.front().bound;
  if (!taken_.empty()) open_bound = std::min(open_bound, taken_.rbegin()->bound);
  Outcome outcome;
  outcome.value = standing_.value;
  const double proved = standing_.raised(std::min({open_bound, closed_bound_, unsure_bound_}));
  outcome.bound = std::min({proved, standing_.value, standing_.limit});
  outcome.nodes = nodes_;
  outcome.open_nodes = static_cast<std::int64_t>(open_.size() + taken_.size());
  outcome.found_by = standing_.found_by;
  return outcome;
}

Outcome Frontier::state() const {
  const std::lock_guard lock(mutex_);
  return unlocked_state();
}

Diver::Report Frontier::summary() const {
  const std::lock_guard lock(mutex_);
  Diver::Report report{.open = {},
                       .closed_bound = closed_bound_,
                       .unsure_bound = unsure_bound_,
                       .relaxed = {},
                       .nodes = nodes_};
  for (const Open& open : open_) {
    if (open.bound < standing_.cutoff()) {
      report.open.push_back(node_of(open));
    } else {
      report.closed_bound = std::min(report.closed_bound, open.bound);
    }
  }
  return report;
}

void Frontier::list_open(Outcome& outcome) const {
  Diver::Report report = summary();
  const std::lock_guard lock(mutex_);
  outcome.open = std::move(report.open);
  outcome.settled_bound = standing_.raised(report.closed_bound);
  // It is not kept where a node was unsure or had a limit, so that could be anywhere.
  const double elsewhere = std::min(unsure_bound_, standing_.limit);
  if (elsewhere < kInfinity || !taken_.empty()) outcome.open = {{{}, outcome.bound}};
}

Status Frontier::final_status() const {
  if (standing_.is_unbounded()) return Status::unbounded;
  if (unsure_bound_ < standing_.cutoff()) return Status::numerical_trouble;
  if (standing_.limit_is_best()) return Status::not_attained;
  return standing_.has_point() ? Status::optimal : Status::infeasible;
}

Outcome Frontier::conclude(std::optional<Status> stopped) const {
  const std::lock_guard lock(mutex_);
  Outcome outcome = unlocked_state();
  outcome.status = stopped && !standing_.is_unbounded() ? *stopped : final_status();
  if (outcome.status == Status::unbounded) outcome.bound = -kInfinity;
  outcome.point = standing_.best;
  if (outcome.status == Status::not_attained) {
    outcome.point = standing_.witness;
    outcome.limit_point = standing_.limit_point;
  }
  return outcome;
}

}  // namespace biperp::search
