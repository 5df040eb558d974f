// This is a point of an LP with a factorized basis, in double-double precision. A nonbasic variable may lie
// anywhere between its bounds. The precise simplex method and the reduced-gradient method both move it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "math/lp/sparse_lu.hpp"

namespace biperp::lp {

/// After this many pivots that do not move the point, Bland's rule takes over until one does.
inline constexpr int kDegeneratePivots = 30;

/// A variable, and the way (1 or -1) in which it is to move.
struct Move {
  int variable = -1;
  int way = 0;
};

/// The first bound that a step meets.
struct Block {
  int position = -1;  ///< In the basis. Or -1, if the bound is a nonbasic variable's.
  DoubleDouble bound;
  DoubleDouble step;
  double rate = 0;
};

class PreciseBasis {
 public:
  /// The problem must outlive it. Any variables may be wanted as basic: those that depend on the others give
  /// way to rows. The values are by variable. `is_recovery` is how WorkMeter counts the work.
  PreciseBasis(const LinearProgram& problem, std::vector<bool> is_basic, PreciseVector values,
               bool is_recovery);

  const LinearProgram& problem() const { return problem_; }
  const SparseLu& factors() const { return *lu_; }
  /// Of [A, -I].
  const SparseVector& column(int variable) const { return columns_[variable]; }
  const std::vector<int>& basic() const { return basic_; }
  bool is_basic(int variable) const { return is_basic_[variable]; }
  const PreciseVector& values() const { return values_; }
  /// After this or exchange(), compute_basic_values() makes the rows hold again.
  void set_value(int variable, const DoubleDouble& value) { values_[variable] = value; }

  bool has_bound(int variable, int way) const;
  /// Both need a finite bound. The room is how far the variable can move that way. It is negative beyond the
  /// bound.
  DoubleDouble bound_of(int variable, int way) const;
  DoubleDouble room(int variable, int way) const;
  bool can_move(int variable, int way) const {
    return !has_bound(variable, way) || room(variable, way).sign() > 0;
  }
  /// The way in which the variable must move to be within its bounds, or 0.
  int needed_way(int variable) const;

  /// cost - multipliers'column
  DoubleDouble reduced_cost(int variable, const DoubleDouble& cost, const PreciseVector& multipliers) const;
  /// The first of `first` and the basic variables' bounds, as those move by -way * rates. A target that is
  /// beyond a bound stops at that one. Ties go to the lowest variable if `is_bland`, and otherwise to the
  /// largest rate.
  std::optional<Block> first_block(std::optional<Block> first, const PreciseVector& rates, int way,
                                   const Move& target, bool is_bland) const;

  /// The variables' values, moved within their bounds.
  std::vector<double> rounded_values() const;

  /// Both throw Stopped.
  void factorize();
  /// `solved` is the entering variable's column, through the factors.
  void exchange(int entering, const PreciseVector& solved, const Block& block);
  void compute_basic_values();
  /// If a change in the last digits of the rows would bring the target within its bound, this widens the row
  /// that helps most, and returns true. The multipliers are those of the target's violation.
  bool widen_a_row(const Move& target, const PreciseVector& multipliers);

  /// Counts the work of one iteration.
  void count_work() const;

 private:
  const LinearProgram& problem_;
  std::vector<SparseVector> columns_;
  double nonzeros_ = 0;
  PreciseVector values_;
  std::vector<bool> is_basic_;
  std::vector<int> basic_;                       ///< By position.
  std::vector<std::array<double, 2>> widening_;  ///< By variable: of its lower bound, and of its upper.
  std::optional<SparseLu> lu_;
  bool is_recovery_;
};

}  // namespace biperp::lp
