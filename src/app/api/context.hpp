// Every entry point of the API begins with these steps. They throw Error if an option is out of range.
#pragma once

#include <fmt/format.h>

#include "app/api/resources.hpp"
#include "biperp/error.hpp"
#include "math/lp/solver.hpp"
#include "model/warnings.hpp"

namespace biperp {

/// Checks the options, and starts the clock.
inline SolveContext start(const Options& options) {
  const auto require = [](bool holds, const char* name, double value, const char* rule) {
    if (!holds) throw Error(fmt::format("the {} is {}, but must be {}", name, value, rule));
  };
  require(options.time_limit >= 0, "time limit", options.time_limit, "0 or more");
  require(options.memory_limit > 0, "memory limit", options.memory_limit, "more than 0");
  require(options.gap >= 0 && options.gap < 1, "gap", options.gap, "at least 0 and below 1");
  require(options.threads >= 0, "number of threads", options.threads, "0 or more");
  SolveContext context;
  context.engine = options.engine;
  context.stop = Stop(options.time_limit, options.interrupt, memory_limit_of(options));
  return context;
}

inline void warn_about(const Program& program, const Options& options) {
  if (!options.on_warning) return;
  for (const std::string& warning : warnings_about(program)) options.on_warning(warning);
}

}  // namespace biperp
