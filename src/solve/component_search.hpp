// This solves a problem's independent components apart, and adds up their answers.
//
// They take turns with growing effort: a first point, a short search, and then the whole search. So a run
// that is stopped still has a point and a bound. If the components' gaps add up to more than the whole may
// have, as when their values cancel, a last turn closes them.
#pragma once

#include <optional>
#include <vector>

#include "reformulate/components.hpp"
#include "solve/optimize.hpp"

namespace biperp {

/// Nothing if some component is unbounded, has only a limit, or ends in doubt. The whole must then be
/// searched.
std::optional<UncheckedResult> optimize_components(const std::vector<Component>& components,
                                                   const SolveContext& context,
                                                   const SolveSettings& settings);

}  // namespace biperp
