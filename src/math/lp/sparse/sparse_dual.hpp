// This is the sparse engine's dual simplex method, with steepest-edge pricing and bound flips. Where the
// basis is not dual feasible it shifts the costs until it is.
#pragma once

#include <optional>
#include <vector>

#include "math/lp/engine.hpp"
#include "math/lp/sparse/candidate_queue.hpp"
#include "math/lp/sparse/long_step.hpp"
#include "math/lp/sparse/pivot_control.hpp"

namespace biperp::lp {

class SparseDual {
 public:
  SparseDual(SparseBasis& basis, PivotControl& control) : basis_(basis), control_(control) {}

  /// Whether the basic point is within its bounds. It must be asked before run().
  bool is_feasible() {
    price_rows();
    return rows_.best() < 0;
  }

  /// Returns `optimal` once the point is feasible. Perturbed costs prove no cutoff, so with `may_restart` it
  /// returns nothing when they reach it.
  std::optional<LpStatus> run(double cutoff, bool may_restart);

  double objective() const { return objective_; }

  /// After `infeasible`: the variable that cannot be mended, the way that it must move, and its row of B⁻¹.
  int unmended() const { return unmended_; }
  double sign() const { return sign_; }
  const SparseVector& inverse_row() const { return inverse_row_; }

 private:
  using Variable = SparseBasis::Variable;

  void price_row(int position);
  void price_rows();
  void perturb_cost(int index);
  void start();
  void rebuild();
  void update_edge_weights(int position, int entering, double pivot);
  int leaving_position();
  void flip_bounds();
  bool pivot_on(int position, const Entry& entering, double target);
  bool forgive(int position, double target);
  void watch_stall(bool has_gained, int& stalled);

  SparseBasis& basis_;
  PivotControl& control_;
  CandidateQueue rows_;
  LongStepTest ratio_test_;
  SparseVector column_;
  SparseVector row_;
  SparseVector inverse_row_;
  SparseVector products_;
  std::vector<double> dense_products_;
  bool is_dual_bound_ = false;  ///< No cost was shifted by more than a perturbation.
  double objective_ = 0;
  int unmended_ = -1;
  double sign_ = 0;
};

}  // namespace biperp::lp
