// A FollowerBlock is one independent part of a lower level. It names that part's columns, rows and pairs in a
// program, and each reformulation keeps those numbers up to date. So the search can still tell what the
// follower optimises after its KKT conditions have been formed, presolved and scaled: see block_problem.hpp.
#pragma once

#include <optional>
#include <vector>

#include "math/lcp/matrix_class.hpp"
#include "model/parts.hpp"

namespace biperp {

/// The pairs that state an LP's or a convex QP's optimality. They hold all of its data.
struct KktPairs {
  /// One for each of the block's columns, in order. Its function is the derivative of the Lagrangian.
  std::vector<PairIndex> stationarity;

  /// One for each equation, and each finite side of another row. Its column is the multiplier, and its
  /// function is the slack.
  std::vector<PairIndex> constraints;
};

struct FollowerBlock {
  /// With `kkt`, only the columns: the rows have become pairs.
  Part part;

  /// Of the part's own pairs. It is `general` if the part has integers, and means nothing with `kkt`.
  lcp::MatrixClass matrix{};

  /// Without these, the part is still the follower's, and a constraint handler must enforce its optimality.
  std::optional<KktPairs> kkt{};

  bool needs_handler() const { return !kkt; }
};

/// Follows the removal of some pairs, given each pair's new number. A block that lost one of its KKT pairs is
/// dropped: its response is then described by rows.
void renumber_pairs(std::vector<FollowerBlock>& blocks,
                    const IndexedVector<PairIndex, std::optional<PairIndex>>& places);

}  // namespace biperp
