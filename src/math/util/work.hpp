// This counts the work that a thread has done, for budgets that do not depend on the clock. A unit is about
// one multiplication and addition in a loop over a sparse vector.
#pragma once

#include <functional>

#include "biperp/expression.hpp"

namespace biperp {

/// While it lives, it counts this thread's work, and so does any meter around it.
class WorkMeter {
 public:
  /// Is called when the count passes the limit, and returns the next limit. It may throw to end the work.
  /// What it does itself is counted only by the meters further out.
  using Alarm = std::function<double(const WorkMeter&)>;

  explicit WorkMeter(double limit = kInfinity, Alarm alarm = {});
  WorkMeter(const WorkMeter&) = delete;
  ~WorkMeter();

  double total() const { return total_; }

  /// The part that went into LPs that needed a second attempt.
  double recovery() const { return recovery_; }

  /// Only for places at which an exception is safe.
  static void add(double work, bool is_recovery = false);

 private:
  WorkMeter* outer_;
  double limit_;
  Alarm alarm_;
  double total_ = 0;
  double recovery_ = 0;
};

/// Runs the task, and returns false if that was cut short because it needed more work than the budget.
bool fits_budget(double budget, const std::function<void()>& task);

}  // namespace biperp
