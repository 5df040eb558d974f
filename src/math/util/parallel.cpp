#include "math/util/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "math/util/work.hpp"

namespace biperp {
namespace {

/// A thread looks whether another has failed after this much work.
constexpr double kWorkBetweenLooks = 1e6;

struct Abandoned : std::exception {};

}  // namespace

void run_in_parallel(int tasks, int threads, const Stop& stop, const std::function<void(int, int)>& task) {
  std::atomic<int> next = 0;
  std::atomic<bool> has_failed = false;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&](int thread) {
    const Stop::Scope scope(stop);
    try {
      const WorkMeter meter(kWorkBetweenLooks, [&has_failed](const WorkMeter& spent) {
        if (has_failed) throw Abandoned();
        return spent.total() + kWorkBetweenLooks;
      });
      for (int index = next++; index < tasks; index = next++) task(index, thread);
    } catch (...) {
      next = tasks;
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      has_failed = true;
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(std::max(0, std::min(threads, tasks)));
  try {
    while (count(helpers) + 1 < std::min(threads, tasks)) helpers.emplace_back(work, count(helpers) + 1);
  } catch (const std::system_error&) {
    // The system has no more threads to give, and the tasks need none of them.
  }
  work(0);
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

int parts_for(int threads) {
  constexpr int kPartsPerThread = 4;
  constexpr int kMostParts = 64;
  return threads == 1 ? 1 : std::min(kMostParts, kPartsPerThread * threads);
}

}  // namespace biperp
