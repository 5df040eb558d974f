// This counts the calls, the successes and the time of each phase and plug-in of a solve, for --stats. Any
// thread may count. A null Statistics gives null counters, with which nothing is counted and no clock is
// read.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <list>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "biperp/result.hpp"

namespace biperp {

/// In the order of the table.
enum class StatisticsGroup { phase, reduction, root, node, handler, separator, heuristic };

/// One row of the table.
struct Counter {
  StatisticsGroup group{};
  std::string name;
  std::atomic<std::int64_t> calls = 0;
  std::atomic<std::int64_t> successes = 0;
  std::atomic<std::int64_t> nanoseconds = 0;
};

class Statistics {
 public:
  /// The row of this name, which is added if it is new. It lives as long as the table.
  Counter& counter(StatisticsGroup group, std::string_view name);

  /// The rows that had a call, by group.
  std::vector<Statistic> rows() const;

 private:
  mutable std::mutex mutex_;
  std::list<Counter> counters_;
};

/// This takes a lock, so a loop should ask once and keep the pointer.
inline Counter* counter_in(Statistics* statistics, StatisticsGroup group, std::string_view name) {
  return statistics == nullptr ? nullptr : &statistics->counter(group, name);
}

/// Counts one call, which lasts as long as this object.
class TimedCall {
 public:
  explicit TimedCall(Counter* counter)
      : counter_(counter), start_(counter == nullptr ? Clock::time_point() : Clock::now()) {}
  TimedCall(Statistics* statistics, StatisticsGroup group, std::string_view name)
      : TimedCall(counter_in(statistics, group, name)) {}
  TimedCall(const TimedCall&) = delete;

  ~TimedCall() {
    if (counter_ == nullptr) return;
    ++counter_->calls;
    counter_->successes += has_succeeded_ ? 1 : 0;
    counter_->nanoseconds += std::chrono::nanoseconds(Clock::now() - start_).count();
  }

  /// Returns its argument.
  bool succeed_if(bool has_succeeded) { return has_succeeded_ = has_succeeded; }

 private:
  using Clock = std::chrono::steady_clock;

  Counter* counter_;
  Clock::time_point start_;
  bool has_succeeded_ = false;
};

}  // namespace biperp
