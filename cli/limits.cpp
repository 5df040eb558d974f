#include "limits.hpp"

#include <cstdio>
#include <cstdlib>
#include <future>
#include <utility>

#include "app/api/context.hpp"
#include "commands.hpp"
#include "signals.hpp"

namespace biperp::cli {
namespace {

constexpr std::chrono::milliseconds kBetweenLooks(5);

/// Reading gets this long whatever the time limit, so that a usual file is always read, and its errors shown.
constexpr double kLeastSeconds = 0.5;

}  // namespace

ProcessLimits::ProcessLimits(Options options, std::function<int(const Result&)> give_up)
    : options_(std::move(options)), give_up_(std::move(give_up)) {
  options_.interrupt = catch_signals();
  stop_ = start(options_).stop;
}

Options ProcessLimits::what_is_left() const {
  Options options = options_;
  options.time_limit = stop_.seconds_left();
  return options;
}

void ProcessLimits::watch(const std::function<void()>& work) const {
  // If the system has no thread to give, the work is done in get().
  std::future<void> done = std::async(std::launch::async | std::launch::deferred, work);
  while (done.wait_for(kBetweenLooks) == std::future_status::timeout) {
    if (stop_.due() && (stop_.status() != Status::time_limit || stop_.seconds() > kLeastSeconds)) {
      end_program();
    }
  }
  if (!stop_.completes([&done] { done.get(); })) end_program();
}

void ProcessLimits::end_program() const {
  Result result;
  result.status = stop_.status();
  result.seconds = stop_.seconds();
  int code = kBadInput;
  try {
    code = give_up_(result);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "biperp: %s\n", error.what());
  }
  std::fflush(stdout);
  std::_Exit(code);
}

}  // namespace biperp::cli
