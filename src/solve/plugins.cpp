#include "solve/plugins.hpp"

#include <utility>

#include "search/products/envelopes.hpp"
#include "solve/handlers/follower_handlers.hpp"

namespace biperp {

std::unique_ptr<search::Problem> make_search_problem(const TransformedProblem& transformed,
                                                     const Techniques& techniques,
                                                     const SolveContext& context) {
  auto problem = std::make_unique<search::Problem>(transformed.bare_problem());
  problem->handlers = make_follower_handlers(transformed, context);
  const PluginContext plugin_context{transformed, *problem, context};
  if (auto envelopes = search::make_envelope_separator(*problem)) {
    problem->separators.push_back(std::move(envelopes));
  }
  for (const auto& [technique, make] : kSeparators) {
    if (!techniques.has(technique)) continue;
    if (auto separator = make(plugin_context)) problem->separators.push_back(std::move(separator));
  }
  for (const auto make : kHeuristics) {
    if (auto heuristic = make(plugin_context)) problem->heuristics.push_back(std::move(heuristic));
  }
  return problem;
}

}  // namespace biperp
