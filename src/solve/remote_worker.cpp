#include "solve/remote_worker.hpp"

#include <utility>

#include "search/distributed/subtree_worker.hpp"
#include "solve/checkpoint/codec.hpp"
#include "solve/plugins.hpp"

namespace biperp {

/// What one thread searches with.
struct RemoteWorker::Slot {
  Slot(const SearchInput& input, const SolveContext& context)
      : problem(make_search_problem(input.transformed, input.techniques, context)),
        worker(*problem, input.techniques, context) {}

  std::unique_ptr<search::Problem> problem;
  search::SubtreeWorker worker;
};

RemoteWorker::RemoteWorker(std::string_view setup) {
  storage::WorkerSetup decoded = storage::decode_setup(setup);
  input_ = std::move(decoded.input);
  context_.engine = decoded.engine;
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
  std::string rest = storage::encode(slot->worker.search(storage::decode_batch(batch), seconds));
  const std::lock_guard lock(mutex_);
  free_slots_.push_back(std::move(slot));
  return rest;
}

}  // namespace biperp
