#include "signals.hpp"

#include <csignal>
#include <cstdint>
#include <ctime>

namespace biperp::cli {
namespace {

/// GNU timeout signals the process and then its whole group. That is one request, not two.
constexpr std::int64_t kMillisecondsOfOneRequest = 1000;
constexpr std::int64_t kNever = -1;

std::atomic<bool> is_signalled = false;
std::atomic<bool> has_broken_pipe = false;
std::atomic<std::int64_t> first_request = kNever;

std::int64_t milliseconds() {
  timespec now = {};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
}

void end_by(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void on_signal(int number) {
  is_signalled = true;
  if (number == SIGPIPE) has_broken_pipe = true;
  if (number != SIGINT && number != SIGTERM) return;
  const std::int64_t now = milliseconds();
  std::int64_t first = kNever;
  if (!first_request.compare_exchange_strong(first, now) && now - first >= kMillisecondsOfOneRequest) {
    end_by(number);
  }
}

}  // namespace

const std::atomic<bool>* catch_signals() {
  struct sigaction action = {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
  for (const int number : {SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPWR, SIGPIPE}) {
    struct sigaction before = {};
    sigaction(number, nullptr, &before);
    if (before.sa_handler == SIG_DFL) sigaction(number, &action, nullptr);
  }
  return &is_signalled;
}

void release_broken_pipe() {
  if (has_broken_pipe) end_by(SIGPIPE);
}

}  // namespace biperp::cli
