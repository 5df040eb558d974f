#include "solve/presolved_reformulation.hpp"

#include <algorithm>

namespace biperp {
namespace {

/// A tariff in a follower's pair can be projected out if no move among the follower's solutions changes the
/// pair's function. Then holding the variable at its bound only ever takes choices from the follower.
std::vector<bool> projectable_pairs(const Reformulation& reformulation) {
  const Program& program = reformulation.program;
  std::vector<bool> may_project(program.pairs.size(), true);
  std::vector<bool> can_move(program.columns.size());
  for (const auto& [part, matrix] : reformulation.blocks) {
    for (const int column : part.columns) can_move[column] = true;
    for (const SparseVector& row : matrix.invariant_rows) {
      if (count(row) == 1) can_move[part.columns[row.front().index]] = false;
    }
    const auto moves = [&can_move](const Entry& term) { return can_move[term.index]; };
    for (const PairIndex pair : part.pairs) {
      may_project[pair.value()] = matrix.kind != lcp::MatrixClass::Kind::general &&
                                  std::ranges::none_of(program.pairs[pair].function.terms, moves);
    }
  }
  return may_project;
}

}  // namespace

PresolvedReformulation::PresolvedReformulation(const Reformulation& original, const Techniques& techniques)
    : reduced(original.program, techniques, projectable_pairs(original)),
      reformulation{reduced.program(), original.blocks, {}} {
  for (FollowerBlock& block : reformulation.blocks) {
    for (int& column : block.part.columns) column = reduced.place_of(column);
  }
}

}  // namespace biperp
