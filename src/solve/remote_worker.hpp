// A cluster's worker holds one of these for each search that it takes part in. It speaks only in bytes.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "solve/search_hooks.hpp"

namespace biperp {

/// Another process's side of one search. Any number of threads may call it at once.
class RemoteWorker {
 public:
  explicit RemoteWorker(std::string_view setup);
  ~RemoteWorker();

  /// From a batch's bytes to those of what is left of it after about that long. Throws Stopped once
  /// dismissed.
  std::string search(std::string_view batch, double seconds);

  void dismiss() { is_dismissed_ = true; }

 private:
  struct Slot;

  std::unique_ptr<Slot> take_slot();

  SearchInput input_;
  SolveContext context_;
  std::atomic<bool> is_dismissed_ = false;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Slot>> free_slots_;
};

}  // namespace biperp
