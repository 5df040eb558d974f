// These functions split a level into connected components, which can be treated one by one.
#pragma once

#include <vector>

#include "model/program.hpp"

namespace biperp {

/// Some of a program's columns, rows and pairs, by ascending index.
struct Part {
  std::vector<int> columns;
  std::vector<RowIndex> rows;
  std::vector<PairIndex> pairs;
};

/// Splits the problem of `level` and all below it, for fixed choices above, into problems that share
/// nothing. A row or pair with no column of those levels is a part of its own.
std::vector<Part> independent_parts(const Program& program, int level);

/// The groups of `level`'s pairs that are square complementarity problems by themselves: each column is
/// the level's own and has one pair, and the functions use no other column of the level or below.
/// pairs[k] is the pair of columns[k].
std::vector<Part> closed_systems(const Program& program, int level);

/// Gives the part's columns, rows and pairs to another level.
void move_to_level(Program& program, const Part& part, int level);

}  // namespace biperp
