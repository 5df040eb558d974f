// This is the basis of the revised simplex method. The method itself is in simplex.hpp.
#pragma once

#include <cstddef>
#include <vector>

#include "math/lp/basis_state.hpp"
#include "math/lp/core_inverse.hpp"

namespace biperp::lp {

/// A basis that computes a row or a column of T when it is asked for one. A row that is slack costs little
/// more than its entries, so this is the fastest form where few are tight. Column q is variable q.
///
/// It is a plain value with the same members as Tableau, which says what they do.
class Revised : public BasisState {
 public:
  struct Shared {
    explicit Shared(const Kernels& /*kernels*/) {}

    static int mark() { return 0; }
    void rewind(int /*mark*/, const LinearProgram& problem) { matrix.truncate(problem.row_count()); }

    BlockMatrix matrix;
    AlignedVector row;
    AlignedVector column;
    AlignedVector products;

    int known_row = -1;  ///< The position that `row` is of.
  };

  Revised(const LinearProgram& problem, const Kernels& kernels, Shared& shared)
      : BasisState(problem, kernels), shared_(&shared), inverse_(shared.matrix, kernels) {}

  void follow_problem();
  void rebuild();
  void pivot(int p, int q, double target);
  void move_column(int q, double target);
  void price();

  void get_duals(std::vector<double>& multipliers) const;
  void get_duals(const std::vector<double>& costs, std::vector<double>& multipliers) const;
  void get_row_weights(int p, double sign, std::vector<double>& multipliers) const;

  int columns() const { return count(position_); }
  static int column_variable(int q) { return q; }
  double column_value(int q) const { return value_[q]; }

  const double* row(int p);
  const AlignedVector& column(int q) const;

  /// The squared lengths of the inverse's rows (Forrest and Goldfarb, 1992).
  const double* norms() const { return norms_.data(); }

  int rebuild_cost() const { return inverse_.size(); }
  std::size_t bytes() const { return inverse_.bytes() + 6 * sizeof(double) * position_.size(); }

  /// Whether the core has outgrown a dense inverse.
  bool is_too_large() const;

 private:
  void append_row();
  void promote(int p) { inverse_.promote(p, basic_[p], problem_->rows[p], position_); }
  void add_column(int variable, double factor, AlignedVector& target) const;
  void exchange(int p, int q, const AlignedVector& column, double value);
  void update_norms(int p, const AlignedVector& column);
  void correct_values();
  void add_to_basic_values(AlignedVector& columns_sum);

  /// Returns the step, and leaves the basic variables where they are.
  double place_column(int q, double target);

  Shared* shared_;
  CoreInverse inverse_;
  AlignedVector norms_;
  std::vector<double> lower_;  ///< The bounds that were last taken in.
  std::vector<double> upper_;
};

}  // namespace biperp::lp
