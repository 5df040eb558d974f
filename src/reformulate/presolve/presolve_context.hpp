// A PresolveContext is a program under reduction. Columns keep their numbers until the end, and a removed one
// is used nowhere. A reduction that changes a column must push a postsolve step.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "reformulate/levels/follower_block.hpp"
#include "reformulate/presolve/postsolve.hpp"

namespace biperp::presolve {

/// Where a column appears, apart from its own pairs.
struct Usage {
  SparseVector rows;
  SparseVector functions;
  double cost = 0;  ///< To the leader, as a minimisation.
  int pairs = 0;    ///< Its own.

  /// It is the leader's, continuous, in no pair of its own, no product and no lower level's objective.
  bool is_plain = false;
  bool is_in_product = false;
};

struct PresolveContext {
  PresolveContext(Program original, std::vector<FollowerBlock> its_blocks)
      : program(std::move(original)),
        blocks(std::move(its_blocks)),
        is_removed(program.columns.size()),
        is_reused(program.columns.size()) {}

  std::vector<Usage> usages() const;

  /// Writes each of these columns' functions in its place, everywhere at once, and notes how to undo that. A
  /// function may use the column's own number for a new meaning; otherwise the column is removed.
  void substitute(const std::map<int, Affine>& definitions);

  void remove_rows(const std::vector<bool>& marked);

  Program program;
  std::vector<FollowerBlock> blocks;
  std::vector<bool> is_removed;
  std::vector<bool> is_reused;  ///< The column no longer means what it did.
  std::vector<PostsolveStep> postsolve_steps;
};

}  // namespace biperp::presolve
