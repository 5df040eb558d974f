// These tables list the separators and the heuristics that a search may get. To add one, declare its maker
// here and list it below. A maker returns null where the problem's structure gives it nothing to do.
#pragma once

#include <array>
#include <memory>

#include "search/heuristics/descent_heuristic.hpp"
#include "search/heuristics/neighbourhoods.hpp"
#include "search/heuristics/penalty_heuristic.hpp"
#include "search/node/domain.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

/// All three outlive what is made from them.
struct PluginContext {
  const TransformedProblem& transformed;
  const search::Problem& problem;
  const SolveContext& context;
};

struct SeparatorKind {
  Technique technique;  ///< Its switch.
  std::unique_ptr<search::Separator> (*make)(const PluginContext&);
};

std::unique_ptr<search::Separator> make_monotone_separator(const PluginContext& plugin_context);

inline constexpr std::array kSeparators{
    SeparatorKind{Technique::monotone_cut, make_monotone_separator},
};

std::unique_ptr<search::Heuristic> make_response_heuristic(const PluginContext& plugin_context);
std::unique_ptr<search::Heuristic> make_evaluation_heuristic(const PluginContext& plugin_context);

struct HeuristicKind {
  std::unique_ptr<search::Heuristic> (*make)(const PluginContext&);

  /// It only looks for a solution of the pairs. Where those are an LP's, `evaluation` gives one at far less
  /// cost.
  bool solves_pairs = false;
};

/// They take turns, in this order.
inline constexpr auto kHeuristics = std::to_array<HeuristicKind>({
    {.make = make_response_heuristic, .solves_pairs = true},
    {.make = [](const PluginContext& it) { return search::make_descent_heuristic(it.problem); }},
    {.make = [](const PluginContext& it) { return search::make_penalty_heuristic(it.problem, it.context); },
     .solves_pairs = true},
    {.make = [](const PluginContext& it) { return search::make_rins_heuristic(it.problem); }},
});

std::unique_ptr<search::Relaxator> make_enumeration(const PluginContext& plugin_context);

/// The search's problem with all its plug-ins. They refer to the arguments, and to the problem's own address.
std::unique_ptr<search::Problem> make_search_problem(const TransformedProblem& transformed,
                                                     const Techniques& techniques,
                                                     const SolveContext& context);

}  // namespace biperp
