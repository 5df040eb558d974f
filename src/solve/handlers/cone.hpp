// The direction handler uses this LP to look for a feasible direction that improves a follower.
#pragma once

#include <vector>

#include "math/lp/solver.hpp"
#include "math/util/linear.hpp"

namespace biperp {

/// A gradient whose entries are each known only to within an error.
struct Slope {
  SparseVector terms;
  SparseVector errors;
};

/// A cone of directions, as an LP in h = h⁺ - h⁻ that minimises the sum of |h|. Sparse directions give short
/// clauses.
class Cone {
 public:
  void add_column(bool may_fall, bool may_rise);
  /// Each bound is zero or infinite.
  void add_row(const SparseVector& terms, double lower, double upper);
  /// Keeps the directions along which the slope may be zero or less.
  void forbid_ascent(const Slope& slope);

  /// Looks for a direction with slope'h <= -1, whatever the errors are, and with a 1-norm below `longest`. It
  /// meets each row to within the rounding error of that row's terms.
  lp::LpStatus descend(const Slope& slope, double longest, const SolveContext& context,
                       std::vector<double>& direction) const;

 private:
  SparseVector in_parts(const SparseVector& terms) const;
  SparseVector with_errors(const Slope& slope, double sign) const;

  lp::LinearProgram problem_;
  std::vector<SparseVector> parts_;  ///< By column of h.
};

}  // namespace biperp
