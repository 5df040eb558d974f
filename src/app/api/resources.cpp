#include "app/api/resources.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

#include "math/util/stop.hpp"

#if defined(__linux__)
#include <sched.h>
#endif

namespace biperp {
namespace {

/// Those that this process may run on, which on a shared machine are fewer than all.
int available_cores() {
#if defined(__linux__)
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

constexpr int kMostThreads = 1024;

/// Of a container's free memory. Writing a checkpoint takes up to two thirds as much again as the open nodes.
constexpr double kShareOfFreeMemory = 0.85;
constexpr double kShareWithCheckpoint = 0.55;

}  // namespace

int thread_count(const Options& options, const ControlGroup& group) {
  if (options.threads > 0) return std::min(options.threads, kMostThreads);
  return static_cast<int>(std::min<double>(available_cores(), std::ceil(group.cores())));
}

double memory_limit_of(const Options& options, const ControlGroup& group) {
  if (options.memory_limit < kInfinity) return options.memory_limit;
  const double free_bytes = group.free_bytes();
  if (free_bytes == kInfinity) return kInfinity;
  const bool has_checkpoint = !options.checkpoint.empty() || !options.resume.empty();
  const double share = has_checkpoint ? kShareWithCheckpoint : kShareOfFreeMemory;
  return resident_megabytes() + share * free_bytes / kMegabyte;
}

}  // namespace biperp
