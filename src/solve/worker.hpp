#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "solve/custody.hpp"

namespace biperp::remote {

/// Another process's side of one search. Any number of threads may call it at once.
class Worker {
 public:
  explicit Worker(std::string_view assignment);
  ~Worker();

  /// From a parcel's bytes to those of what is left of it after about that long. Throws Stopped once
  /// dismissed.
  std::string search(std::string_view parcel, double seconds);

  void dismiss() { is_dismissed_ = true; }

 private:
  struct Seat;

  std::unique_ptr<Seat> take_seat();

  Assignment assignment_;
  lp::Context context_;
  std::atomic<bool> is_dismissed_ = false;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Seat>> free_seats_;
};

}  // namespace biperp::remote
