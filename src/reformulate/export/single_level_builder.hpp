// This writes complementarity conditions in the terms that other solvers take, with no big-M.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/single_level/single_level_problem.hpp"

namespace biperp::io {

/// Builds a SingleLevelProblem from a program, with its pairs as SOS1 sets and its switches as
/// indicator rows, and lets more conditions be added.
class SingleLevelBuilder {
 public:
  static constexpr int kNone = -1;

  /// Columns for a quantity's distances above its lower bound and below its upper; kNone where it has none.
  /// For a pair's function they are its positive and its negative part.
  struct Slacks {
    int low = kNone;
    int high = kNone;
  };

  explicit SingleLevelBuilder(const Program& program);

  SingleLevelProblem& flat() { return flat_; }
  const Slacks& function_parts(PairIndex pair) const { return function_parts_[pair]; }
  Slacks column_slacks(int column);
  Slacks row_slacks(RowIndex row);

  int add_column(const std::string& name, double lower, double upper = kInfinity);
  int add_row(const std::string& name, SparseVector terms, double lower, double upper);

  /// A new column >= 0 that is zero unless `slack` is (or that is always allowed, for kNone).
  int complement_of(int slack, const std::string& name);

  /// Lets `column` be positive only if `needed` is at least the margin.
  void require_positive(int column, int needed, double margin);

  /// Adds  function = parts.low - parts.high  and the sets that make it complement the column.
  Slacks add_pair(int column, const Affine& function);

 private:
  int indicator_of(int binary);
  void add_switch(const ProductColumn& product);
  int slack_of(const std::string& name, const SparseVector& terms, double bound, double side);

  SingleLevelProblem flat_;
  IndexedVector<PairIndex, Slacks> function_parts_;
  std::map<int, Slacks> column_slacks_;
  std::map<int, int> stand_ins_;  ///< For the binaries whose bounds are not 0 and 1.
};

}  // namespace biperp::io
