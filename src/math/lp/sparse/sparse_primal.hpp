// This is the sparse engine's primal simplex method, with Devex pricing. It finishes a solve with the true
// costs.
#pragma once

#include <vector>

#include "math/lp/engine.hpp"
#include "math/lp/pricing.hpp"
#include "math/lp/sparse/candidate_queue.hpp"
#include "math/lp/sparse/pivot_control.hpp"
#include "math/lp/sparse/sparse_basis.hpp"

namespace biperp::lp {

class SparsePrimal {
 public:
  SparsePrimal(SparseBasis& basis, PivotControl& control) : basis_(basis), control_(control) {}

  /// Needs a feasible point.
  LpStatus run();

  /// Whether the last run perturbed the bounds, so that its answer is not yet the problem's.
  bool has_widened_bounds() const { return has_widened_bounds_; }

  /// After `unbounded`, by variable.
  std::vector<double> ray() const;

 private:
  using Variable = SparseBasis::Variable;

  void price_column(int index);
  void price_columns();
  Blocking blocking_row() const;
  void widen_bounds();
  bool pivot_on(int entering, const Blocking& blocking);

  SparseBasis& basis_;
  PivotControl& control_;
  CandidateQueue columns_;
  std::vector<double> devex_weights_;
  SparseVector column_;
  SparseVector row_;
  SparseVector inverse_row_;
  bool has_widened_bounds_ = false;
  int ray_variable_ = -1;
  double sign_ = 0;  ///< The way that the entering variable moves.
};

}  // namespace biperp::lp
