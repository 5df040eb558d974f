#include "reformulate/rounded_rows.hpp"

#include <cmath>
#include <utility>

#include "math/lp/solver.hpp"
#include "reformulate/scaling/scaling.hpp"

namespace biperp {
namespace {

/// After the program's n columns, columns n + 2i and n + 2i + 1 say how far row i is below and above its
/// range.
std::optional<lp::LinearProgram> elastic_lp(const Program& program) {
  lp::LinearProgram elastic;
  for (const Column& column : program.columns) {
    if (column.lower > column.upper) return std::nullopt;
    elastic.add_column(column.lower, column.upper);
  }
  for (int side = 0; side < 2 * count(program.rows); ++side) elastic.add_column(0, kInfinity, 1);
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = program.rows[index];
    if (row.lower > row.upper) return std::nullopt;
    if (!row.products.empty()) continue;
    SparseVector terms = row.terms;
    const int below = count(program.columns) + 2 * index;
    terms.insert(terms.end(), {{below, 1}, {below + 1, -1}});
    elastic.add_row(std::move(terms), row.lower, row.upper);
  }
  return elastic;
}

}  // namespace

std::optional<WidenedProgram> widen_rounded_rows(const Program& program, const SolveContext& context) {
  const Units units = natural_units(program);
  std::optional<lp::LinearProgram> elastic = elastic_lp(scaled(program, units));
  if (!elastic) return std::nullopt;
  lp::Solver solver(std::move(*elastic), context);
  // The cutoff spares the precise method where the rows are plainly infeasible.
  if (solver.solve(lp::ProofLevel::precise, {tolerance::kCheck * count(program.rows)}) !=
      lp::LpStatus::optimal) {
    return std::nullopt;
  }

  WidenedProgram widened{program, {}};
  for (int side = 0; side < 2 * count(program.rows); ++side) {
    const double violation = solver.values()[count(program.columns) + side];
    const RowIndex index(side / 2);
    const bool is_lower = side % 2 == 0;
    double& bound = is_lower ? widened.program.rows[index].lower : widened.program.rows[index].upper;
    const double unit = units.rows[index.value()];
    const double room = tolerance::around(tolerance::kFeasible, bound / unit);
    if (violation > room) return std::nullopt;
    if (violation <= tolerance::relative(tolerance::kLastDigits, bound / unit)) continue;
    bound += (is_lower ? -2 : 2) * room * unit;
    widened.rows.push_back(index);
  }
  if (widened.rows.empty()) return std::nullopt;
  return widened;
}

}  // namespace biperp
