// All other code solves its LPs through this. An engine's answer is passed on only once it is confirmed.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "biperp/options.hpp"
#include "math/lp/certificate.hpp"
#include "math/lp/engine.hpp"
#include "math/lp/kernels.hpp"
#include "math/lp/solve_context.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

/// How much of an answer must be confirmed. `infeasible` and `cut_off` always are.
enum class ProofLevel {
  prunes,   ///< Otherwise the bound is an estimate, and there are no values.
  bound,    ///< The bound and reduced costs; the values are the engine's word.
  point,    ///< The values and the ray too, within the absolute tolerances.
  precise,  ///< The same with no such tolerance: see precise_simplex.hpp.
};

/// The engine that Solver tries first; never `automatic`.
LpEngine first_engine(const LinearProgram& problem, LpEngine wanted);

/// An LP that changes between solves, with answers that are confirmed against its original data.
/// A proof that fails gets its multipliers refined. Then the LP is solved again from scratch, then in
/// double-double precision, and then by the other engine, before it is `failed`.
class Solver {
 public:
  Solver(LinearProgram problem, const SolveContext& context);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  const LinearProgram& problem() const { return problem_; }

  /// Needs lower <= upper.
  void set_bounds(int variable, double lower, double upper);
  void set_cost(std::vector<double> cost) { problem_.cost = std::move(cost); }

  /// Returns the new variable, which has no bounds yet.
  int add_row(SparseVector terms) { return problem_.add_row(std::move(terms), -kInfinity, kInfinity); }

  /// pop() undoes the bounds and rows since the matching push(), and returns to the basis of that time.
  void push();
  void pop();

  /// A bound that reaches the cutoff is reported as `cut_off`. Throws Stopped.
  LpStatus solve(ProofLevel proof = ProofLevel::point, const SimplexLimits& limits = {});

  /// No feasible point is lower: +infinity if infeasible, -infinity if unbounded or failed. It is only an
  /// estimate after `pivot_limit`, or after `optimal` under ProofLevel::prunes.
  double bound() const { return bound_; }

  /// These have an entry for each variable, rows included.
  const std::vector<double>& values() const { return values_; }
  const std::vector<double>& ray() const { return ray_; }

  /// Zero where it cannot be told from zero.
  double reduced_cost(int variable) const;

  /// What proved the last bound. It has the reduced costs as they were computed.
  const Certificate& certificate() const { return certificate_; }

  std::vector<int> nonbasic() const;

  /// A function of the columns, written in the variables that are nonbasic at the last optimum: for one
  /// column, its row of the tableau. Rounding error can leave tiny terms in basic variables. With those the
  /// two functions are equal everywhere, however inaccurate the basis is.
  SparseVector in_nonbasic_terms(const SparseVector& terms) const;

  std::int64_t pivots() const { return earlier_pivots_ + engine_->pivots(); }

  /// How many solves the first engine could not finish.
  std::int64_t handovers() const { return handovers_; }

 private:
  struct BoundChange {
    int variable;
    double lower;
    double upper;
  };
  struct Mark {
    int changes;
    int rows;
  };

  std::unique_ptr<Engine> make_engine(LpEngine kind) const;
  void turn_to_sparse();
  LpStatus recover(ProofLevel proof);
  LpStatus attempt(Engine& engine, ProofLevel proof, const SimplexLimits& limits, bool is_recovery);
  LpStatus confirm_by_multipliers(Engine& engine, LpStatus claim, ProofLevel proof, double cutoff);
  void refine_multipliers(Engine& engine);
  bool is_gap_closed(double share) const;
  bool is_bounded_without_noise(const std::vector<DoubleDouble>& multipliers);
  LpStatus finish_precisely(Engine& engine);

  LinearProgram problem_;
  const SolveContext& context_;
  LpEngine kind_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<Engine> second_engine_;             ///< Set if it gave the last answer.
  std::optional<std::vector<int>> precise_nonbasic_;  ///< Set if the precise method did.
  std::int64_t handovers_ = 0;
  std::int64_t earlier_pivots_ = 0;
  std::vector<BoundChange> changes_;
  std::vector<Mark> marks_;

  double bound_ = -kInfinity;
  std::vector<double> values_;
  std::vector<double> multipliers_;
  Certificate certificate_;
  std::vector<double> ray_;
};

}  // namespace biperp::lp
