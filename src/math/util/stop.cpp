#include "math/util/stop.hpp"

#include <unistd.h>

#include <fstream>

namespace biperp {
namespace {

/// A look takes some microseconds. In this time a process cannot touch more than a few megabytes.
constexpr double kSecondsBetweenLooks = 0.002;

/// Far below the limit, the next look waits until the room could be filled at this rate.
constexpr double kMostMegabytesPerSecond = 50'000;

thread_local const Stop* innermost = nullptr;

}  // namespace

double resident_megabytes() {
  double mapped_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / kMegabyte;
}

Status Stop::status() const {
  if (memory_->has_run_out) return Status::memory_limit;
  return interrupted() ? Status::interrupted : Status::time_limit;
}

void Stop::look_at_memory() const {
  const double now = seconds();
  if (now < memory_->next_look.load(std::memory_order_relaxed)) return;
  const double room = megabytes_ - resident_megabytes();
  memory_->next_look = now + std::max(kSecondsBetweenLooks, room / kMostMegabytesPerSecond);
  if (room < 0) memory_->has_run_out = true;
}

Stop::Scope::Scope(const Stop& stop) : outer_(std::exchange(innermost, &stop)) {}
Stop::Scope::~Scope() { innermost = outer_; }

void Stop::poll(double bytes) {
  if (innermost == nullptr) return;
  const double limit = innermost->megabytes_;
  if (bytes > kMegabyte && limit < kInfinity && resident_megabytes() + bytes / kMegabyte > limit) {
    innermost->memory_->has_run_out = true;
  }
  innermost->throw_if_due();
}

}  // namespace biperp
