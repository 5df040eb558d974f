#include "solve/plugins.hpp"

#include <utility>

#include "search/products/envelopes.hpp"
#include "solve/handlers/follower_handlers.hpp"
#include "solve/lp_followers/linear_follower.hpp"

namespace biperp {
namespace {

/// Then solving the followers' LPs does all that pivoting on the pairs would.
bool has_only_lp_pairs(const PluginContext& plugin_context) {
  return LinearFollowerReader(plugin_context).blocks().size() == plugin_context.transformed.blocks.size();
}

}  // namespace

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
  if (techniques.has(Technique::enumeration)) problem->relaxator = make_enumeration(plugin_context);
  if (techniques.has(Technique::evaluation) && techniques.has(Technique::heuristics)) {
    if (auto heuristic = make_evaluation_heuristic(plugin_context))
      problem->heuristics.push_back(std::move(heuristic));
  }
  const bool evaluates_all = !problem->heuristics.empty() && has_only_lp_pairs(plugin_context);
  for (const auto make : kHeuristics) {
    if (evaluates_all && make == make_response_heuristic) continue;
    if (auto heuristic = make(plugin_context)) problem->heuristics.push_back(std::move(heuristic));
  }
  return problem;
}

}  // namespace biperp
