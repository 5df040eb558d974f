// This is the part of a simplex basis that the tableau and the revised method have in common.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "math/lp/kernels.hpp"
#include "math/lp/linear_program.hpp"

namespace biperp::lp {

/// What the simplex method knows of a basis,  basic = T * nonbasic,  apart from T. It speaks of T's rows as p
/// and of its columns as q. The arrays are padded for the kernels.
class BasisState {
 public:
  /// The side of a column that cannot move. It fails every comparison, so the kernels pass over it.
  static constexpr double kImmobile = std::numeric_limits<double>::quiet_NaN();

  int rows() const { return count(basic_); }
  int row_variable(int p) const { return basic_[p]; }
  RowArrays row_arrays() const {
    return {basic_value_.data(), least_.data(), greatest_.data(), padded(rows())};
  }

  /// The way in which a column can move: +1 from its lower bound, -1 from its upper, 0 for either.
  double side(int q) const { return side_[q]; }
  double reduced_cost(int q) const { return reduced_[q]; }
  void set_reduced_cost(int q, double cost) { reduced_[q] = cost; }
  ColumnArrays column_arrays(int columns) const { return {side_.data(), reduced_.data(), padded(columns)}; }

  double objective() const { return objective_; }
  int pivots_since_rebuild() const { return pivots_since_rebuild_; }

  /// Lets a row's variable stay where it is, a rounding error outside its bounds.
  void forgive(int p) {
    basic_value_[p] = std::clamp(basic_value_[p], problem_->lower[basic_[p]], problem_->upper[basic_[p]]);
  }

  /// Moves a row's variable that is near a bound this far inside. That changes the problem until the next
  /// rebuild.
  void move_inside(int p, double distance) {
    if (greatest_[p] - least_[p] < 4 * distance) return;
    basic_value_[p] = std::clamp(basic_value_[p], least_[p] + distance, greatest_[p] - distance);
  }

  /// Whether the values were once so much larger than now that their rounding error has stayed behind.
  bool has_lost_digits() const;

  void get_values(std::vector<double>& values) const;
  std::vector<int> nonbasic() const;

 protected:
  BasisState(const LinearProgram& problem, const Kernels& kernels) : problem_(&problem), kernels_(&kernels) {}

  bool is_fixed(int variable) const { return problem_->lower[variable] == problem_->upper[variable]; }
  double value_of(int variable) const {
    return position_[variable] >= 0 ? basic_value_[position_[variable]] : value_[variable];
  }

  /// Zero, if the variable has none.
  double nearest_bound(int variable, double value) const;
  double side_at(int variable, double value) const;

  /// Makes the variable row p's, with the LinearProgram's present bounds. p may be one past the last row.
  void set_row(int p, int variable, double value);
  void clear_rows();

  /// Moves the basic values and the objective as column q, whose entries these are, takes a step.
  void take_step(int q, double step, const AlignedVector& column);
  /// The same, but for the basic variables' part.
  void count_step(int q, double step);

  /// By variable: whether it is basic now. The rows that have not been taken in yet are.
  std::vector<bool> basic_variables() const;

  /// Partial pivoting: of the rows that are to leave, the one with the largest entry. -1 if all are tiny.
  int best_row_for(const AlignedVector& column, const std::vector<bool>& stays_basic) const;

  const LinearProgram* problem_;
  const Kernels* kernels_;

  std::vector<int> basic_;  ///< These four are by row.
  AlignedVector basic_value_;
  AlignedVector least_;     ///< The lower bound less the tolerance.
  AlignedVector greatest_;  ///< The upper bound plus the tolerance.

  AlignedVector reduced_;  ///< These two are by column.
  AlignedVector side_;

  std::vector<int> position_;  ///< By variable: its row, or a negative number.
  std::vector<double> value_;  ///< By variable; current for the nonbasic ones.
  std::vector<double> cost_;   ///< The costs that reduced_ was computed for.
  double objective_ = 0;

  int pivots_since_rebuild_ = 0;
  double longest_step_ = 0;  ///< Since the rebuild.
};

}  // namespace biperp::lp
