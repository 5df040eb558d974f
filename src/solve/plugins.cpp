#include "solve/plugins.hpp"

#include <utility>

#include "search/products/envelopes.hpp"
#include "solve/handlers/follower_handlers.hpp"
#include "solve/lp_followers/linear_follower.hpp"
#include "solve/network/network_plugins.hpp"

namespace biperp {
namespace {

/// Whether all the blocks are LPs, and have most of the pairs.
bool has_only_lp_pairs(const PluginContext& plugin_context) {
  const LinearFollowerReader reader(plugin_context);
  int pairs = 0;
  for (const FollowerBlock* block : reader.blocks()) {
    pairs += count(block->kkt->stationarity) + count(block->kkt->constraints);
  }
  return reader.has_only_lps() && 2 * pairs > count(plugin_context.transformed.program.pairs);
}

std::vector<std::unique_ptr<search::Heuristic>> make_heuristics(const PluginContext& plugin_context,
                                                                const Techniques& techniques) {
  std::vector<std::unique_ptr<search::Heuristic>> heuristics;
  if (techniques.has(Technique::evaluation) && techniques.has(Technique::heuristics)) {
    if (auto heuristic = make_evaluation_heuristic(plugin_context)) {
      heuristics.push_back(std::move(heuristic));
    }
  }
  const bool evaluates_all = !heuristics.empty() && has_only_lp_pairs(plugin_context);
  for (const auto& [make, solves_pairs] : kHeuristics) {
    if (solves_pairs && evaluates_all) continue;
    if (auto heuristic = make(plugin_context)) heuristics.push_back(std::move(heuristic));
  }
  return heuristics;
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
  if (const auto network =
          techniques.has(Technique::price_network) ? find_price_network(transformed) : nullptr) {
    // The other heuristics need optima of the LP, which is solved at few nodes. One gives a first point.
    problem->relaxator = make_network_relaxator(network);
    problem->heuristics.push_back(make_response_heuristic(plugin_context));
    problem->heuristics.push_back(make_network_heuristic(network));
  } else {
    if (techniques.has(Technique::enumeration)) problem->relaxator = make_enumeration(plugin_context);
    problem->heuristics = make_heuristics(plugin_context, techniques);
  }
  return problem;
}

}  // namespace biperp
