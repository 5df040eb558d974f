// This applies the limits on time and memory to a whole command, including the reading of its input.
#pragma once

#include <functional>
#include <optional>

#include "biperp/options.hpp"
#include "math/util/stop.hpp"

namespace biperp::cli {

/// A whole command's limits on time and memory. A signal stops it as the time limit does: see signals.hpp.
class ProcessLimits {
 public:
  /// `give_up` reports a stop that left no point, and returns the exit code.
  ProcessLimits(Options options, std::function<int(const Result&)> give_up);

  Options what_is_left() const;

  /// For work that has nothing to lose, and may not poll a clock, such as waiting for a pipe. If a limit is
  /// reached first, the program ends.
  template <typename Work>
  auto within(Work work) const {
    std::optional<decltype(work())> value;
    watch([&] { value.emplace(work()); });
    return std::move(value).value();
  }

 private:
  void watch(const std::function<void()>& work) const;
  [[noreturn]] void end_program() const;

  Options options_;
  std::function<int(const Result&)> give_up_;
  Stop stop_;
};

}  // namespace biperp::cli
