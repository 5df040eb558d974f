#include <algorithm>

#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// A tariff in a follower's pair can be projected out if no move among the follower's solutions changes the
/// pair's function. Then holding the variable at its bound only ever takes choices from the follower.
IndexedVector<PairIndex, bool> projectable_pairs(const Program& program,
                                                 const std::vector<FollowerBlock>& blocks) {
  IndexedVector<PairIndex, bool> may_project(program.pairs.size(), true);
  std::vector<bool> can_move(program.columns.size());
  for (const FollowerBlock& block : blocks) {
    if (!block.needs_handler()) continue;
    for (const int column : block.part.columns) can_move[column] = true;
    for (const SparseVector& row : block.matrix.invariant_rows) {
      if (count(row) == 1) can_move[block.part.columns[row.front().index]] = false;
    }
    const auto moves = [&can_move](const Entry& term) { return can_move[term.index]; };
    for (const PairIndex pair : block.part.pairs) {
      may_project[pair] = block.matrix.kind != lcp::MatrixClass::Kind::general &&
                          std::ranges::none_of(program.pairs[pair].function.terms, moves);
    }
  }
  return may_project;
}

}  // namespace

bool project_tariffs(PresolveContext& context) {
  Program& program = context.program;
  const IndexedVector<PairIndex, bool> may_project = projectable_pairs(program, context.blocks);
  const std::vector<Usage> usages = context.usages();
  bool has_projected = false;
  for (int index = 0; index < count(usages); ++index) {
    const Usage& usage = usages[index];
    if (!usage.is_plain || usage.cost != 0 || !usage.rows.empty() || count(usage.functions) != 1) continue;
    const auto [place, rate] = usage.functions.front();
    Pair& pair = program.pairs[place];
    const Column& tariff = program.columns[index];
    if (!may_project[place] || pair.has_leeway() || tariff.lower == tariff.upper) continue;

    std::erase_if(pair.function.terms, [index](const Entry& term) { return term.index == index; });
    pair.least_added = rate * (rate > 0 ? tariff.lower : tariff.upper);
    pair.most_added = rate * (rate > 0 ? tariff.upper : tariff.lower);
    const Column& variable = program.columns[pair.column];
    context.postsolve_steps.emplace_back(
        TariffProjection{index, rate, pair, {variable.lower, variable.upper}});
    context.is_removed[index] = has_projected = true;
  }
  return has_projected;
}

}  // namespace biperp::presolve
