#pragma once

#include <array>
#include <optional>
#include <vector>

#include "math/util/techniques.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "reformulate/scaling/scaling.hpp"
#include "solve/separators/quadratic_cut.hpp"

namespace biperp {

/// A reformulation as the search gets it: presolved, scaled, and perhaps strengthened.
struct TransformedProblem {
  TransformedProblem() = default;

  /// Scales the reformulation. With `strips_bounds`, a row with one entry becomes a limit.
  TransformedProblem(Reformulation unscaled, bool strips_bounds);

  /// Returns the new column.
  int add_column(double lower, double upper);

  /// Whether this one's first columns, and its objective, mean what the other's do.
  bool extends(const TransformedProblem& other) const;

  /// The relaxation within the ranges, and the pairs.
  search::Problem bare_problem() const;

  /// The same with the handlers, cuts and heuristics, which refer to this TransformedProblem and to the
  /// problem's address.
  std::unique_ptr<search::Problem> problem(const Techniques& techniques, const SolveContext& context) const;

  /// The pairs' matrix, by columns of the program, with each row times its weight.
  lcp::Matrix weighted_matrix() const;

  Units units;
  Reformulation reformulation;

  /// By column: the range that the search may keep to. A pair still reads the column's own bounds.
  std::vector<std::array<double, 2>> ranges;

  /// By pair: the factor that undoes the scaling of  variable * function,  but for a common constant.
  std::vector<double> weights;

  /// Once the monotone cut has been added.
  std::optional<search::QuadraticRow> quadratic_row;
};

/// With the rows' values after the columns'. Empty if the columns' are.
search::Point point_at(std::vector<double> columns, const lp::LinearProgram& relaxation);

}  // namespace biperp
