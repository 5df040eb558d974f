// The checks measure all their errors with this, in the model's own units.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "math/util/tolerances.hpp"
#include "model/program.hpp"

namespace biperp {

/// A point under examination. An error is measured against the terms that it arises from, so the verdict
/// does not depend on how a row is scaled.
struct CandidatePoint {
  std::vector<double> values;

  /// |value|, but at least 1, or the column's natural unit if that is smaller.
  std::vector<double> magnitudes;

  static CandidatePoint of(const Program& program, const std::vector<double>& values);

  double size(const SparseVector& terms, double constant = 0) const {
    return std::max(largest_term(terms, magnitudes), std::isfinite(constant) ? std::abs(constant) : 0);
  }

  /// By how much  terms'values  exceeds the bound, or 0 if that is within tolerance * size.
  double excess(const SparseVector& terms, double bound, double tolerance = tolerance::kCheck) const {
    const double difference = dot(terms, values) - bound;
    return std::abs(difference) <= tolerance * size(terms, bound) ? 0 : difference;
  }

  double value_of(const Row& row) const;
  /// The same for a row. A product's size is its own value: a factor that is zero says nothing of the other.
  double excess(const Row& row, double bound, double tolerance = tolerance::kCheck) const;
};

}  // namespace biperp
