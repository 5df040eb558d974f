// The cuts and heuristics that a search may get. To add one, declare its maker here and list it below.
// A maker returns null where the stage's structure gives it nothing to do.
#pragma once

#include <array>
#include <memory>

#include "search/heuristics/neighbourhoods.hpp"
#include "search/heuristics/penalty_heuristic.hpp"
#include "solve/stage.hpp"

namespace biperp {

/// All three outlive what is made from them.
struct Workshop {
  const Stage& stage;
  const search::Problem& problem;
  const lp::Context& context;
};

struct CutKind {
  Technique technique;  ///< Its switch.
  std::unique_ptr<search::Separator> (*make)(const Workshop&);
};

std::unique_ptr<search::Separator> make_monotone_separator(const Workshop& workshop);

inline constexpr std::array kCuts{
    CutKind{Technique::monotone_cut, make_monotone_separator},
};

std::unique_ptr<search::Heuristic> make_response_heuristic(const Workshop& workshop);

using MakeHeuristic = std::unique_ptr<search::Heuristic> (*)(const Workshop&);

/// They take turns, in this order.
inline constexpr auto kHeuristics = std::to_array<MakeHeuristic>({
    make_response_heuristic,
    [](const Workshop& workshop) {
      return search::make_penalty_heuristic(workshop.problem, workshop.context);
    },
    [](const Workshop& workshop) { return search::make_agreement_heuristic(workshop.problem); },
});

}  // namespace biperp
