#include "app/api/option_settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/api/resources.hpp"
#include "biperp/check.hpp"
#include "biperp/error.hpp"

namespace biperp {

Techniques techniques_of(const Options& options) {
  Techniques techniques;
  for (const std::string& name : options.without) {
    const std::optional<Technique> technique = technique_named(name);
    if (!technique) {
      throw Error(fmt::format("'{}' cannot be switched off. The techniques are {}", name,
                              fmt::join(kTechniqueNames, ", ")));
    }
    techniques = techniques.without(*technique);
  }
  return techniques;
}

SolveSettings settings_of(const Model& model, const Options& options) {
  if (!options.known_optimum.empty()) {
    const CheckResult verdict = check(model, options.known_optimum, options);
    if (!verdict.violations.empty()) {
      const Violation& first = verdict.violations.front();
      throw Error(fmt::format("the known optimum is not feasible at {}: {}", first.place, first.cause));
    }
  }
  SolveSettings settings;
  settings.gap = options.gap;
  settings.on_progress = options.on_progress;
  settings.techniques = techniques_of(options);
  settings.threads = thread_count(options);
  settings.known = options.known_optimum;

  return settings;
}

}  // namespace biperp
