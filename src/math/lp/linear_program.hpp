// This is an LP as plain data, in the form that all the engines take.
#pragma once

#include <cassert>
#include <utility>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::lp {

/// min c'z  subject to  lower <= (z, Az) <= upper.
///
/// A "variable" is a column or a row's activity: the n columns come first, and row i is variable n + i.
struct LinearProgram {
  std::vector<double> cost;
  std::vector<SparseVector> rows;
  std::vector<double> lower;
  std::vector<double> upper;

  int column_count() const { return count(cost); }
  int row_count() const { return count(rows); }
  int variable_count() const { return count(lower); }

  /// Returns the new variable. All columns must be added before the first row.
  int add_column(double column_lower, double column_upper, double column_cost = 0) {
    assert(rows.empty());
    cost.push_back(column_cost);
    return add_variable(column_lower, column_upper);
  }

  /// Returns the new variable. The terms must be compressed.
  int add_row(SparseVector terms, double row_lower, double row_upper) {
    rows.push_back(std::move(terms));
    return add_variable(row_lower, row_upper);
  }

  /// A variable written in the columns.
  SparseVector terms_of(int variable) const {
    return variable < column_count() ? SparseVector{{variable, 1}} : rows[variable - column_count()];
  }

 private:
  int add_variable(double variable_lower, double variable_upper) {
    lower.push_back(variable_lower);
    upper.push_back(variable_upper);
    return variable_count() - 1;
  }
};

}  // namespace biperp::lp
