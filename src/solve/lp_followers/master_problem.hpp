// A master problem has the leader's own variables and rows, and in place of each follower a small model of
// what its best responses cost the leader. Its optimum is a bound on the whole problem, and the choice that
// attains it is then evaluated (evaluation.hpp). So nothing in a master is taken for a feasible point.
#pragma once

#include <vector>

#include "search/problem.hpp"

namespace biperp {

class MasterProblem {
 public:
  /// It starts with the columns among these variables of the whole, which ascend.
  MasterProblem(const search::Problem& whole, std::vector<int> variables);

  int add_column(double lower, double upper, double cost = 0, double step = 0);
  void add_row(SparseVector terms, double lower, double upper) {
    rows_.push_back({std::move(terms), lower, upper});
  }
  void add_pair(const search::Literal& first, const search::Literal& second) {
    problem_.pairs.push_back({first, second});
  }
  void add_constant(double cost) { constant_ += cost; }

  /// Narrows one of the whole's columns.
  void set_upper_bound(int column, double upper) { problem_.relaxation.upper[places_[column]] = upper; }

  /// From the whole's columns to its own.
  SparseVector renumbered(SparseVector terms) const;

  /// Adds the rows, and the whole's pairs among its variables. Nothing can be added after that.
  void finish();

  const search::Problem& problem() const { return problem_; }
  double constant() const { return constant_; }

  /// By the whole's columns, with zeros for those that it does not have.
  std::vector<double> choice_at(const std::vector<double>& values) const;

 private:
  struct PendingRow {
    SparseVector terms;
    double lower;
    double upper;
  };

  const search::Problem* whole_;
  std::vector<int> variables_;
  std::vector<int> places_;  ///< By the whole's variable, or -1.
  search::Problem problem_;
  std::vector<PendingRow> rows_;
  double constant_ = 0;
};

}  // namespace biperp
