// These take the search's values and points back to the units, the sense and the columns of the
// reformulation.
#pragma once

#include <cmath>
#include <optional>

#include "search/search_settings.hpp"
#include "solve/optimize.hpp"

namespace biperp {

/// Between the leader's objective and the search's, which is scaled, minimised, and has no constant.
class ObjectiveMap {
 public:
  explicit ObjectiveMap(const TransformedProblem& transformed)
      : factor_(transformed.program.objectives[kLeader].sign() * transformed.objective_unit),
        constant_(transformed.program.objectives[kLeader].linear.constant * transformed.objective_unit) {}

  double to_search(double value) const { return (value - constant_) / factor_; }

  std::optional<double> from_search(double value) const {
    return std::isfinite(value) ? std::optional(factor_ * value + constant_) : std::nullopt;
  }

 private:
  double factor_;
  double constant_;
};

/// The result's points may have further entries after the problem's columns.
UncheckedResult restore(const TransformedProblem& transformed, const search::SearchResult& result);

}  // namespace biperp
