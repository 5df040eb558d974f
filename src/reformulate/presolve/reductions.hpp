// Each reduction makes one pass over a program, keeps its optimal value, and returns whether it changed it.
// To add one, declare it here and list it in kReductions.
#pragma once

#include <array>

#include "math/util/techniques.hpp"
#include "reformulate/presolve/presolve_context.hpp"

namespace biperp::presolve {

/// A row with one entry becomes a bound, and rows that are multiples of each other become one.
bool merge_rows(PresolveContext& context);

/// Columns that are multiples of each other, cost included, become one. So x⁺ - x⁻ becomes x.
bool merge_columns(PresolveContext& context);

/// A cost z above two lines in one column x is a kink at their crossing x̄. Then x = x̄ + p - n for two
/// columns p, n >= 0 with linear costs, and z and its rows go.
bool split_at_kinks(PresolveContext& context);

/// In  0 <= s ⊥ x >= 0,  where s is only the slack of an equation, x takes the pair and the equation is its
/// function. KKT systems are often written so, which hides that they are monotone.
bool pair_with_slacks(PresolveContext& context);

/// A free column that an equation makes equal to another, or to its negative, goes. Each dual() is one.
bool merge_aliases(PresolveContext& context);

struct Reduction {
  Technique technique;  ///< Its switch.
  const char* name;     ///< Its row in the statistics.
  bool (*apply)(PresolveContext& context);
};

/// These run in rounds, and only on a program of one level. Checkpoints of format 1 are resumed by running
/// them again, so a further one must be under a Technique of its own.
inline constexpr std::array kReductions{
    Reduction{Technique::aliases, "aliases", merge_aliases},
    Reduction{Technique::presolve, "merge-rows", merge_rows},
    Reduction{Technique::presolve, "merge-columns", merge_columns},
    Reduction{Technique::presolve, "pair-with-slacks", pair_with_slacks},
    Reduction{Technique::presolve, "split-at-kinks", split_at_kinks},
};

/// A column that costs nothing and only adds to one pair's function becomes that pair's leeway. Unlike those
/// above, this is right under a follower too.
bool project_tariffs(PresolveContext& context);

}  // namespace biperp::presolve
