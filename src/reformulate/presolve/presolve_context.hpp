#pragma once

#include <functional>
#include <map>
#include <vector>

#include "model/program.hpp"

namespace biperp::presolve {

/// Undoes one reduction on a point. Where a column's value jumps with the others', it follows `guide`: a
/// feasible point of the reduced program nearby, which is mostly the point itself.
using PostsolveStep = std::function<void(std::vector<double>& values, const std::vector<double>& guide)>;

/// Where a column appears, apart from its own pairs.
struct Usage {
  SparseVector rows;
  SparseVector functions;
  double cost = 0;  ///< To the leader, as a minimisation.
  int pairs = 0;    ///< Its own.

  /// It is the leader's, continuous, in no pair of its own and in no lower level's objective.
  bool is_plain = false;
};

/// A program under reduction. Columns keep their numbers until the end; a removed one is used nowhere.
struct PresolveContext {
  explicit PresolveContext(Program original)
      : program(std::move(original)), is_removed(program.columns.size()), is_reused(program.columns.size()) {}

  std::vector<Usage> usages() const;

  /// Writes each of these columns' functions in its place, everywhere at once, and notes how to undo that. A
  /// function may use the column's own number for a new meaning; otherwise the column is removed.
  void substitute(std::map<int, Affine> definitions);

  void remove_rows(const std::vector<bool>& marked);

  Program program;
  std::vector<bool> is_removed;
  std::vector<bool> is_reused;  ///< The column no longer means what it did.
  std::vector<PostsolveStep> postsolve_steps;
};

}  // namespace biperp::presolve
