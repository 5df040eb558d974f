// A PieceWalker moves a feasible point over the pieces of a problem with pairs, and lowers a quadratic
// objective as it goes.
//
// It is an active-set method on a dense tableau. Each pair has one of its sides imposed. Where the point
// meets the other side too, and would gain by leaving the first, the pair changes sides. Nothing is
// confirmed: it only suggests a piece.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "search/problem.hpp"

namespace biperp::search {

class PieceWalker {
 public:
  /// The problem must outlive it, and have its products only in the objective. Integers keep their values.
  PieceWalker(const Problem& problem, const std::vector<double>& start);

  /// The entries of its tableau.
  static double size_for(const Problem& problem);

  /// Both return the steps that they took. The first goes to a local minimum.
  int descend(int most_steps);
  /// Lowers these costs of the columns instead of the objective.
  int push(const Eigen::VectorXd& costs, int most_steps);

  double objective() const;
  /// The side of each pair, and the value of each integer.
  std::vector<Literal> piece() const;

 private:
  /// One step, given the slope along each column of the tableau. Returns false if none leads down, or has an
  /// end.
  bool step(const Eigen::VectorXd& slopes, bool is_curved);
  std::vector<int> moving_slots(const Eigen::VectorXd& slopes);
  bool frees(int variable, double way);
  Eigen::VectorXd newton_direction(const std::vector<int>& slots, const Eigen::VectorXd& slopes) const;
  bool has_room(int variable, double way) const;
  void pivot(int variable, int slot);
  void make_tight_rows_nonbasic();
  void set_bounds(int variable);

  const Problem* problem_;
  int variables_;
  int terms_;
  // The rows are the relaxation's variables, then each product's first factor, then its second, and then the
  // linear cost.
  Eigen::MatrixXd tableau_;
  Eigen::VectorXd values_;
  Eigen::VectorXd weights_;                 ///< Of the products.
  std::vector<int> nonbasic_;               ///< By slot, which is a column of the tableau.
  std::vector<int> sides_;                  ///< By pair.
  std::vector<std::vector<int>> pairs_of_;  ///< These three are by variable.
  std::vector<double> lower_;
  std::vector<double> upper_;
};

}  // namespace biperp::search
