#include "solve/remote_worker.hpp"

#include <tuple>
#include <utility>

#include "search/distributed/subtree_worker.hpp"
#include "solve/checkpoint/codec.hpp"

namespace biperp::remote {

/// What one thread searches with.
struct RemoteWorker::Slot {
  Slot(const SearchInput& input, const SolveContext& context)
      : problem(input.problem(context)), worker(*problem, input.techniques, context) {}

  std::unique_ptr<search::Problem> problem;
  search::SubtreeWorker worker;
};

RemoteWorker::RemoteWorker(std::string_view input) {
  std::tie(input_, context_.engine) = decode_search_input(input);
  context_.stop = Stop(kInfinity, &is_dismissed_);
}

RemoteWorker::~RemoteWorker() = default;

std::unique_ptr<RemoteWorker::Slot> RemoteWorker::take_slot() {
  const std::lock_guard lock(mutex_);
  if (free_slots_.empty()) return std::make_unique<Slot>(input_, context_);
  std::unique_ptr<Slot> slot = std::move(free_slots_.back());
  free_slots_.pop_back();
  return slot;
}

std::string RemoteWorker::search(std::string_view batch, double seconds) {
  std::unique_ptr<Slot> slot = take_slot();
  std::string rest = encode(slot->worker.search(decode_batch(batch), seconds));
  const std::lock_guard lock(mutex_);
  free_slots_.push_back(std::move(slot));
  return rest;
}

}  // namespace biperp::remote
