// check() judges a point from any solver against a model. It changes neither.
#pragma once

#include <string>
#include <vector>

#include "biperp/model.hpp"
#include "biperp/options.hpp"

namespace biperp {

struct Violation {
  std::string place;  ///< The bound, row, pair or level that fails.
  std::string cause;  ///< A sentence, with the numbers.
  double amount = 0;
};

struct CheckResult {
  /// The point is feasible, and no lower level has a better response.
  bool accepted = false;

  /// If it is not accepted and this is empty, a lower level's problem could not be solved in time or
  /// accurately, and the question is open.
  std::vector<Violation> violations;

  /// The point with a lower level's better response in place, if one was found.
  std::vector<double> better_response;
};

/// Judges a point from any solver, given by Variable::index(). It does not ask whether the leader could do
/// better. Of the options, the limits, the interrupt and the engine apply.
CheckResult check(const Model& model, const std::vector<double>& values, const Options& options = {});

}  // namespace biperp
