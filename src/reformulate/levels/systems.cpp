#include "reformulate/levels/systems.hpp"

#include <algorithm>
#include <cmath>

#include "math/lcp/solution_set.hpp"
#include "reformulate/scaling/scaling.hpp"

namespace biperp {
namespace {

std::optional<lcp::Pattern> solve_system(Program system, lcp::MatrixClass found,
                                         const SolveContext& context) {
  const Units units = natural_units(system);
  system = scaled(std::move(system), units);
  found.invariant_rows = in_units(std::move(found.invariant_rows), units.columns);
  lcp::Lcp problem;
  for (const Pair& pair : system.pairs) {
    problem.functions.push_back(pair.function);
    problem.lower.push_back(system.columns[pair.column].lower);
    problem.upper.push_back(system.columns[pair.column].upper);
  }
  return lcp::solution_pattern(problem, found, context);
}

/// Writes a pair in a known state as a row and bounds. Another pair of the column would read new bounds as
/// its own, so then they become a row too.
void add_rows_for(const Pair& pair, lcp::State state, bool has_other_pair, Program& program) {
  Column& column = program.columns[pair.column];
  const lcp::Ranges ranges = lcp::ranges_in(state, column.lower, column.upper);
  const std::string name = pair.name.empty() ? "function[" + column.name + "]" : pair.name;
  program.rows.push_back({name, column.level, pair.function.terms,
                          ranges.least_function - pair.function.constant,
                          ranges.greatest_function - pair.function.constant});
  if (has_other_pair) {
    program.rows.push_back({"", column.level, {{pair.column, 1}}, ranges.lower, ranges.upper});
  } else {
    column.lower = ranges.lower;
    column.upper = ranges.upper;
  }
}

std::string method(const lcp::MatrixClass& found, bool is_solved) {
  const std::string matrix = "M is " + lcp::describe(found);
  if (!is_solved) return matrix + ": the pairs have one solution, and join the level above (Theorem 5)";
  return matrix + (found.has_unique_solution() ? " and N = 0: one LCP fixes the pairs (Theorem 2)"
                                               : " and N = 0: one LCP turns the pairs into rows (Theorem 3)");
}

}  // namespace

lcp::MatrixClass classify_pairs(const Subproblem& subproblem) {
  lcp::Matrix matrix(subproblem.own_columns);
  std::vector<bool> is_paired(subproblem.own_columns);
  for (const Pair& pair : subproblem.program.pairs) {
    if (subproblem.is_parameter(pair.column) || is_paired[pair.column]) return {};
    is_paired[pair.column] = true;
    matrix[pair.column] = subproblem.own(pair.function.terms);
  }
  return lcp::classify(matrix);
}

lcp::Matrix in_units(lcp::Matrix rows, const std::vector<double>& units) {
  for (SparseVector& row : rows) {
    for (auto& [column, value] : row) value *= units[column];
    row = scaled(row, 1 / largest_magnitude(row));
  }
  return rows;
}

void settle_systems(Program& program, std::vector<FollowerBlock>& blocks, int level,
                    const SolveContext& context, MethodList& methods) {
  const std::vector<int> pairs_of = program.pair_counts();
  Program constraints{program.columns, {}, program.pairs, {{}}};
  SubproblemExtractor extractor(constraints);

  constexpr int kReplaced = -1;
  for (const Part& system : closed_systems(program, level)) {
    const Subproblem subproblem = extractor(system);
    const lcp::MatrixClass found = classify_pairs(subproblem);
    if (found.kind == lcp::MatrixClass::Kind::general) continue;
    const bool is_constant = count(subproblem.origin) == subproblem.own_columns;
    const std::optional<lcp::Pattern> pattern =
        is_constant ? solve_system(subproblem.program, found, context) : std::nullopt;
    const bool moves_up = found.has_unique_solution() && level != kLeader;
    if (moves_up) move_to_level(program, system, level - 1);
    if (moves_up || pattern) methods.add(method(found, pattern.has_value()));
    if (!pattern) continue;
    for (int k = 0; k < count(system.pairs); ++k) {
      Pair& pair = program.pairs[system.pairs[k]];
      add_rows_for(pair, (*pattern)[k], pairs_of[pair.column] > 1, program);
      pair.column = kReplaced;
    }
  }
  IndexedVector<PairIndex, std::optional<PairIndex>> places;
  int kept = 0;
  for (const Pair& pair : program.pairs) {
    places.push_back(pair.column == kReplaced ? std::nullopt : std::optional(PairIndex(kept++)));
  }
  renumber_pairs(blocks, places);
  std::erase_if(program.pairs, [](const Pair& pair) { return pair.column == kReplaced; });
}

}  // namespace biperp
