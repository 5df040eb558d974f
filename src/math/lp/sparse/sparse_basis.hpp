// This is the basis of the sparse simplex method, which is in sparse_simplex.hpp. The equations are Az - r =
// 0, so the column of row i's variable is -e_i.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "math/lp/sparse/basis_factors.hpp"

namespace biperp::lp {

/// It is a plain value, and has its own bounds and costs, which the method may perturb.
class SparseBasis {
 public:
  /// What the copies of a basis have in common.
  struct Shared {
    /// Takes in the problem's new rows, or forgets those that have left it.
    void follow(const LinearProgram& problem);

    std::vector<SparseVector> columns;
    int rows = 0;
    BasisFactors::Workspace space;
    SparseAccumulator by_variable;
    SparseVector moves;  ///< By row: what the moves of nonbasic variables have yet to do to the basic ones.
    SparseVector changes;
  };

  struct Variable {
    double lower;
    double upper;
    double value = 0;
    double reduced_cost = 0;
    /// If basic, the squared length of its dual edge (Forrest and Goldfarb, 1992).
    double weight = 1;
    int position = -1;

    bool is_basic() const { return position >= 0; }
    bool can_rise() const { return value < upper; }
    bool can_fall() const { return value > lower; }

    /// How far it is outside its bounds, and 0 within the tolerance.
    double violation() const;
    /// The rate at which a move of it lowers the objective, or 0.
    double gain_rate() const {
      if (reduced_cost > 0) return can_fall() ? reduced_cost : 0;
      return can_rise() ? -reduced_cost : 0;
    }
  };

  SparseBasis(const LinearProgram& problem, Shared& shared) : problem_(&problem), shared_(&shared) {}

  int rows() const { return count(basic_); }
  int size() const { return count(variables_); }
  int basic(int position) const { return basic_[position]; }
  Variable& operator[](int variable) { return variables_[variable]; }
  const Variable& operator[](int variable) const { return variables_[variable]; }

  /// Takes in the LinearProgram's present bounds, costs and rows, which also undoes any perturbation.
  void follow_problem();

  /// Computes the factors, the values and the reduced costs afresh. Dependent columns leave the basis.
  void rebuild();

  /// One step of iterative refinement, with the residuals in extended precision.
  void refine_values();

  /// Changes a nonbasic variable's cost so that it has this reduced cost.
  void shift_cost(int variable, double reduced_cost);
  bool has_shifted_costs() const { return has_shifted_costs_; }

  /// Moves a nonbasic variable. The basic ones follow in apply_moves(), which returns their changes by
  /// position.
  void move(int variable, double target);
  const SparseVector& apply_moves();

  /// By position: the rates at which the basic variables fall as this one rises. It may then enter.
  void get_column(int variable, SparseVector& column) const;

  /// By row: that position's row of B⁻¹. It may then leave.
  void get_inverse_row(int position, SparseVector& weights) const;

  /// By nonbasic variable: the rates at which the basic variable with this row of B⁻¹ falls as each rises.
  void get_row(const SparseVector& weights, SparseVector& row) const;

  void solve(SparseVector& vector) const { factors_.solve(vector, shared_->space, tolerance::kNegligible); }

  /// By row: the multipliers that leave the basic variables no reduced cost. Those beyond `costs` cost
  /// nothing.
  std::vector<double> multipliers_for(const std::vector<double>& costs) const;

  /// A small pivot, or one on which its row and its column disagree, is taken only with fresh factors.
  bool is_doubtful_pivot(double in_row, double in_column) const {
    constexpr double kSmallPivot = 1e-6;
    constexpr double kAgreement = 1e-7;
    return factors_.updates() > 0 && (std::abs(in_column) < kSmallPivot ||
                                      std::abs(in_row - in_column) > kAgreement * std::abs(in_column));
  }

  /// The entering variable takes the position, whose variable stops at `target`. `column` and `row` are the
  /// last that were asked for, and meet in `pivot`. Returns false if the basis must be rebuilt.
  bool exchange(int position, int entering, double target, double pivot, const SparseVector& column,
                const SparseVector& row);

  /// With the true costs.
  double objective() const;
  std::size_t bytes() const { return factors_.bytes() + (sizeof(Variable) + sizeof(double)) * size(); }

 private:
  void take_new_rows();
  void factorize();
  void compute_values();
  void compute_reduced_costs();
  void add_column(int variable, double factor, SparseVector& target) const;

  const LinearProgram* problem_;
  Shared* shared_;
  std::vector<Variable> variables_;
  std::vector<double> costs_;  ///< By variable.
  std::vector<int> basic_;     ///< By position.
  BasisFactors factors_;
  bool has_shifted_costs_ = false;
  double longest_move_ = 0;  ///< Since the values were computed afresh.
};

inline double SparseBasis::Variable::violation() const {
  if (value < lower) {
    return lower - value > tolerance::around(tolerance::kFeasible, lower) ? lower - value : 0;
  }
  if (value <= upper) return 0;
  return value - upper > tolerance::around(tolerance::kFeasible, upper) ? value - upper : 0;
}

}  // namespace biperp::lp
