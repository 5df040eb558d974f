// This is the solver's driver. It presolves and scales a reformulation, runs the root phase and the tree
// search, and takes the answer back through postsolve. The caller must check that answer against the model.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "biperp/result.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "solve/solve_settings.hpp"

namespace biperp {

/// The search's answer in the program's own units and sense. Points are by the reformulation's columns.
struct UncheckedResult {
  Status status = Status::numerical_trouble;
  std::vector<double> values;  ///< Empty if there is no point.
  std::vector<double> limit;   ///< If not attained: what the values are near.

  /// If unbounded: points ever further along the ray, which are feasible once they are far enough. There are
  /// none if the ray moves an integer, since it is not known where on the ray that is whole.
  std::vector<std::vector<double>> far_points;

  std::optional<double> bound;
  std::int64_t nodes = 0;
  std::string trouble;  ///< With `numerical_trouble`, perhaps, what it was.
};

/// Once the search has begun, a limit or an interrupt gives a status. Before that it throws Stopped.
UncheckedResult optimize(const Reformulation& reformulation, const SolveContext& context,
                         const SolveSettings& settings);

/// The same, without a look for independent components.
UncheckedResult optimize_whole(const Reformulation& reformulation, const SolveContext& context,
                               const SolveSettings& settings);

}  // namespace biperp
