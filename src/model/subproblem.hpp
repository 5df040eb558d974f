// This extracts one part of a level as a small program, for code that looks at that part alone.
#pragma once

#include <vector>

#include "model/parts.hpp"

namespace biperp {

/// A part as a program of its own. The part's columns come first, then the parameters: the other columns
/// that it mentions. Objectives keep only the terms that have one of the part's columns.
struct Subproblem {
  /// The origin of a parameter that the whole program no longer has as a column.
  static constexpr int kNoColumn = -1;

  Program program;
  std::vector<int> origin;  ///< Each column's index in the whole program.
  int own_columns = 0;

  bool is_parameter(int column) const { return column >= own_columns; }

  /// The terms in the part's own columns, or in the parameters.
  SparseVector own(SparseVector terms) const;
  SparseVector parametric(SparseVector terms) const;

  /// The whole program's values, for these columns. One with kNoColumn gets NaN.
  std::vector<double> gather(const std::vector<double>& values) const;
};

/// Cuts parts out of one program, each in time proportional to its own size.
class SubproblemExtractor {
 public:
  explicit SubproblemExtractor(const Program& program);

  Subproblem operator()(const Part& part);

 private:
  struct ObjectiveTerms {
    double cost = 0;
    SparseVector partners;  ///< The other factor of each product.
  };

  int place(int column, Subproblem& subproblem);
  void renumber(SparseVector& terms, Subproblem& subproblem);
  Objective objective(int level, Subproblem& subproblem);

  const Program& program_;
  std::vector<int> places_;                         ///< All -1 between calls.
  std::vector<std::vector<ObjectiveTerms>> terms_;  ///< By level and column.
};

}  // namespace biperp
