// A TransformedProblem is a reformulation as the search and its plug-ins get it: presolved, scaled, and
// perhaps strengthened at the root. It is plain data with its own way back, so a checkpoint or a worker needs
// nothing else.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "reformulate/block_problem.hpp"
#include "reformulate/presolve/presolve.hpp"
#include "reformulate/scaling/scaling.hpp"
#include "solve/separators/quadratic_cut.hpp"

namespace biperp {

struct TransformedProblem {
  /// Its columns are the search's columns. relaxation.hpp gives the forms of its rows and pairs.
  Program program;
  std::vector<FollowerBlock> blocks;

  /// By column: the range that the search may keep to. A pair still reads the column's own bounds.
  std::vector<std::array<double, 2>> ranges;

  /// The factor that undoes the scaling of a pair's  variable * function,  but for a common constant.
  IndexedVector<PairIndex, double> weights;

  /// Once the monotone cut has been added.
  std::optional<search::QuadraticRow> quadratic_row;

  /// The size of one scaled unit: of each column that presolve left, and of the leader's objective.
  std::vector<double> column_units;
  double objective_unit = 1;
  presolve::Postsolve postsolve;

  /// Returns the new column, which has no unit and no place in the answer.
  int add_column(double lower, double upper);

  /// The relaxation within the ranges, with the pairs and the integers, and no plug-ins.
  search::Problem bare_problem() const;

  /// Each block as an optimisation problem, in order.
  std::vector<BlockProblem> block_problems() const;

  /// The pairs' matrix, by columns of the program, with each row times its weight.
  lcp::Matrix weighted_matrix() const;
};

/// Presolves and scales. Throws Stopped.
TransformedProblem transform(const Reformulation& reformulation, const Techniques& techniques,
                             Statistics* statistics = nullptr);

/// With the rows' values after the columns'. Empty if the columns' are.
search::Point point_at(std::vector<double> columns, const lp::LinearProgram& relaxation);

}  // namespace biperp
