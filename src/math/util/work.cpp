#include "math/util/work.hpp"

#include <exception>
#include <utility>

namespace biperp {
namespace {

thread_local WorkMeter* innermost_meter = nullptr;

/// Hides the meters inside one for as long as it lives.
class MeterScope {
 public:
  explicit MeterScope(WorkMeter* meter) : hidden_(std::exchange(innermost_meter, meter)) {}
  MeterScope(const MeterScope&) = delete;
  ~MeterScope() { innermost_meter = hidden_; }

 private:
  WorkMeter* hidden_;
};

struct BudgetSpent : std::exception {
  explicit BudgetSpent(const WorkMeter& spent) : meter(&spent) {}
  const WorkMeter* meter;
};

}  // namespace

WorkMeter::WorkMeter(double limit, Alarm alarm)
    : outer_(std::exchange(innermost_meter, this)), limit_(limit), alarm_(std::move(alarm)) {}

WorkMeter::~WorkMeter() { innermost_meter = outer_; }

void WorkMeter::add(double work, bool is_recovery) {
  for (WorkMeter* meter = innermost_meter; meter != nullptr; meter = meter->outer_) {
    meter->total_ += work;
    meter->recovery_ += is_recovery ? work : 0;
    if (meter->total_ <= meter->limit_) continue;
    const MeterScope scope(meter->outer_);
    meter->limit_ = meter->alarm_(*meter);
  }
}

bool fits_budget(double budget, const std::function<void()>& task) {
  const WorkMeter meter(budget, [](const WorkMeter& spent) -> double { throw BudgetSpent(spent); });
  try {
    task();
  } catch (const BudgetSpent& spent) {
    if (spent.meter != &meter) throw;
    return false;
  }
  return true;
}

}  // namespace biperp
