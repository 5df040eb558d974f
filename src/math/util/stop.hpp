// Every long computation polls a Stop, so that limits and interrupts end it promptly.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <new>
#include <utility>

#include "biperp/result.hpp"
#include "math/util/linear.hpp"

namespace biperp {

inline constexpr double kMegabyte = 1024 * 1024;

/// Of the whole process.
double resident_megabytes();

/// Thrown out of any long computation when its Stop is due. Whoever holds the best point catches it.
struct Stopped : std::exception {};

/// A clock, with limits on time and memory, and a flag that another thread or a signal handler may raise.
class Stop {
 public:
  Stop() = default;
  Stop(double time_limit, const std::atomic<bool>* interrupt, double megabytes = kInfinity)
      : time_limit_(time_limit), interrupt_(interrupt), megabytes_(megabytes) {}

  /// A little longer, for checking and completing what a stopped search found.
  static Stop grace() { return {kGraceSeconds, nullptr}; }

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed); }

  bool due() const {
    return interrupted() || (time_limit_ < kInfinity && seconds() >= time_limit_) || is_out_of_memory();
  }

  double seconds_left() const { return std::max(0.0, time_limit_ - seconds()); }
  const std::atomic<bool>* interrupt() const { return interrupt_; }

  /// Of work that ended because this was due.
  Status status() const;

  void throw_if_due() const {
    if (due()) throw Stopped();
  }

  /// Returns false if the work was stopped, or failed to allocate. After that this Stop and its copies are
  /// due.
  template <typename Work>
  bool completes(Work work) const {
    try {
      work();
      return true;
    } catch (const std::bad_alloc&) {
      memory_->has_run_out = true;
    } catch (const Stopped&) {
      // The caller asks status() for the cause.
    }
    return false;
  }

  /// While it lives, poll() on this thread answers to the Stop. So plain algebra needs no parameter for one.
  class Scope {
   public:
    explicit Scope(const Stop& stop);
    Scope(const Scope&) = delete;
    ~Scope();

   private:
    const Stop* outer_;
  };

  /// Throws if this thread's innermost Scope is due, or its limit has no room for that many more bytes.
  static void poll(double bytes = 0);

  /// For a loop that builds something as large as the model, and whose steps are too short to poll at each.
  static void poll_periodically(int step) {
    if (step % kStepsBetweenPolls == kStepsBetweenPolls - 1) poll();
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr double kGraceSeconds = 0.3;
  static constexpr int kStepsBetweenPolls = 1024;

  struct Memory {
    std::atomic<bool> has_run_out = false;
    std::atomic<double> next_look = 0;
  };

  bool is_out_of_memory() const {
    if (megabytes_ < kInfinity) look_at_memory();
    return memory_->has_run_out.load(std::memory_order_relaxed);
  }
  void look_at_memory() const;

  Clock::time_point start_ = Clock::now();
  double time_limit_ = kInfinity;
  const std::atomic<bool>* interrupt_ = nullptr;
  double megabytes_ = kInfinity;
  std::shared_ptr<Memory> memory_ = std::make_shared<Memory>();
};

}  // namespace biperp
