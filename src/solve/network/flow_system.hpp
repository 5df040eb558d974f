// This writes a problem in its flows and its tariffs, by substituting the columns that equations define. A
// flow is a column in [0, infinity) with one pair. A tariff has no pair, and no equation defines it.
#pragma once

#include <optional>
#include <vector>

#include "solve/transformed_problem.hpp"

namespace biperp {

/// Its functions are of the problem's columns, in the model's own units.
struct FlowSystem {
  std::vector<PairIndex> pairs;  ///< By flow.
  std::vector<int> flow_of;      ///< By column, or -1.
  std::vector<Affine> functions;
  std::vector<double> sizes;  ///< Of the terms that were added to each function's constant.
  Affine cost;                ///< The search's objective.
};

/// The factor that undoes the scaling of a pair's function, but for a common constant.
double function_unit(const TransformedProblem& transformed, PairIndex pair);

/// Nothing if there are other rows or pairs, integers or products, or if the functions would be too long.
/// Bounds of defined columns are left out. Throws Stopped.
std::optional<FlowSystem> flow_system(const TransformedProblem& transformed);

}  // namespace biperp
