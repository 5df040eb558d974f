#include "math/util/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace biperp {

void run_in_parallel(int tasks, int threads, const Stop& stop, const std::function<void(int)>& task) {
  std::atomic<int> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&] {
    const Stop::Scope scope(stop);
    try {
      for (int index = next++; index < tasks; index = next++) task(index);
    } catch (...) {
      next = tasks;
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(std::max(0, std::min(threads, tasks)));
  try {
    while (count(helpers) + 1 < std::min(threads, tasks)) helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // The system has no more threads to give, and the tasks need none of them.
  }
  work();
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace biperp
