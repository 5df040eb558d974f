// This is the basis of the tableau simplex method. The method itself is in simplex.hpp.
#pragma once

#include <cstddef>
#include <vector>

#include "math/lp/basis_state.hpp"
#include "math/lp/dense_matrix.hpp"
#include "math/lp/eta_file.hpp"

namespace biperp::lp {

/// A basis with its matrix T written out. This is the fastest form for a small dense LP.
///
/// A nonbasic variable that is fixed loses its column, so the tableau narrows as a search goes deeper.
/// It is a plain value: a child node starts from a copy of its parent's.
class Tableau : public BasisState {
 public:
  /// What the copies of a basis have in common.
  struct Shared {
    explicit Shared(const Kernels& kernels) : etas(kernels) {}

    /// How much is held, and a return to that.
    int mark() const { return etas.size(); }
    void rewind(int mark, const LinearProgram& /*problem*/) { etas.truncate(mark); }

    EtaFile etas;
    AlignedVector scratch;
  };

  Tableau(const LinearProgram& problem, const Kernels& kernels, Shared& shared)
      : BasisState(problem, kernels), shared_(&shared), matrix_(kernels) {}

  /// Takes in the LinearProgram's present bounds, costs and rows.
  void follow_problem();

  /// Computes the same basis again from the original data, or as much of it as is not singular.
  void rebuild();

  /// Exchanges row p's variable, which stops at `target`, with column q's.
  void pivot(int p, int q, double target);

  /// Moves a nonbasic variable to a bound, or to zero if it has none.
  void move_column(int q, double target);

  /// Computes the reduced costs from the true costs, undoing any set_reduced_cost().
  void price();

  /// The weights of the original rows that give the objective row, or `sign` times row p.
  void get_duals(std::vector<double>& multipliers) const { get_duals(cost_, multipliers); }
  void get_duals(const std::vector<double>& costs, std::vector<double>& multipliers) const;
  void get_row_weights(int p, double sign, std::vector<double>& multipliers) const;

  int columns() const { return matrix_.columns(); }
  int column_variable(int q) const { return column_variable_[q]; }
  double column_value(int q) const { return value_[column_variable_[q]]; }

  /// Entries of T, good until the next call.
  const double* row(int p) const { return matrix_.row(p); }
  const AlignedVector& column(int q) const;

  /// For each row, the squared length of the dual edge, less 1.
  const double* norms() const { return matrix_.squared_norms(); }

  /// About how many pivots a rebuild costs.
  int rebuild_cost() const { return std::min(problem_->row_count(), problem_->column_count()); }
  std::size_t bytes() const { return matrix_.bytes(); }
  static bool is_too_large() { return false; }

 private:
  /// position_ is ~q for column q, or this.
  static constexpr int kDropped = -(1 << 30);

  bool dropped_columns_stay_fixed() const;
  void append_row();
  void drop_column(int q);
  void forget_column(int q);
  void trace_back(double sign, std::vector<double>& multipliers) const;

  Shared* shared_;
  int first_step_ = 0;  ///< In the eta file.
  DenseMatrix matrix_;
  std::vector<int> column_variable_;
};

}  // namespace biperp::lp
