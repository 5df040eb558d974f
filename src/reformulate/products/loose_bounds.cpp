#include "reformulate/products/loose_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "math/lp/solver.hpp"
#include "math/util/work.hpp"

namespace biperp {
namespace {

/// A bound is loose from here on, and a constant from so many times its largest coefficient.
constexpr double kLooseFrom = 1e7;

/// The work for all the LPs, which is that of a few seconds.
constexpr double kLooseBoundsBudget = 3e9;

bool is_loose(double bound) { return std::isfinite(bound) && std::abs(bound) >= kLooseFrom; }

bool is_loose_row(const Pair& pair, const Column& column) {
  return column.lower == 0 && column.upper == kInfinity && !pair.function.terms.empty() &&
         pair.function.constant >= kLooseFrom * largest_magnitude(pair.function.terms);
}

/// It holds the feasible points both with and without the loose bounds.
lp::LinearProgram relaxation_without_loose_bounds(const Program& program) {
  lp::LinearProgram relaxation;
  for (const Column& column : program.columns) {
    relaxation.add_column(column.lower <= -kLooseFrom ? -kInfinity : column.lower,
                          column.upper >= kLooseFrom ? kInfinity : column.upper);
  }
  for (const Row& row : program.rows) {
    if (row.products.empty()) relaxation.add_row(row.terms, row.lower, row.upper);
  }
  for (const Pair& pair : program.pairs) {
    const Column& column = program.columns[pair.column];
    const double zero = -pair.function.constant;
    if (is_loose_row(pair, column) || std::isfinite(column.upper - column.lower)) continue;
    relaxation.add_row(pair.function.terms, std::isinf(column.upper) ? zero : -kInfinity,
                       std::isinf(column.lower) ? zero : kInfinity);
  }
  return relaxation;
}

}  // namespace

void remove_loose_bounds(Program& program, const SolveContext& context) {
  const std::vector<int> pairs_of = program.pair_counts();
  std::vector<const Pair*> loose;
  for (const Pair& pair : program.pairs) {
    const Column& column = program.columns[pair.column];
    const bool has_any = is_loose(column.lower) || is_loose(column.upper) || is_loose_row(pair, column);
    if (has_any && column.level == kLeader && !column.is_integer() && pairs_of[pair.column] == 1) {
      loose.push_back(&pair);
    }
  }
  if (loose.empty()) return;

  lp::Solver solver(relaxation_without_loose_bounds(program), context);
  const auto stays_above = [&](const SparseVector& terms, double bound) {
    solver.set_cost(to_dense(terms, solver.problem().column_count()));
    return solver.solve(lp::ProofLevel::bound) == lp::LpStatus::optimal && solver.bound() > bound / 2;
  };
  fits_budget(kLooseBoundsBudget, [&] {
    for (const Pair* pair : loose) {
      Column& column = program.columns[pair->column];
      if (is_loose_row(*pair, column) && stays_above(pair->function.terms, -pair->function.constant)) {
        column.upper = 0;
      }
      if (is_loose(column.lower) && column.lower < 0 && stays_above({{pair->column, 1}}, column.lower)) {
        column.lower = -kInfinity;
      }
      if (is_loose(column.upper) && column.upper > 0 && stays_above({{pair->column, -1}}, -column.upper)) {
        column.upper = kInfinity;
      }
    }
  });
}

}  // namespace biperp
