// This stores an LP's matrix for the revised simplex method.
#pragma once

#include <vector>

#include "math/lp/kernels.hpp"
#include "math/lp/linear_program.hpp"

namespace biperp::lp {

/// The matrix [A, -I] of a LinearProgram, by columns, and A by rows. Only the blocks of a few neighbouring
/// entries that are not all zero are kept. A block costs about what one scattered entry does, so the same
/// loop is fast on dense, sparse and mixed data.
class BlockMatrix {
 public:
  int rows() const { return count(rows_); }

  /// The terms must be compressed.
  void append_row(const SparseVector& terms);
  void truncate(int rows);

  const BlockVector& row(int index) const { return rows_[index]; }
  const BlockVector& column(int variable) const { return columns_[variable]; }

  /// The column's entry, if it has exactly one. Otherwise the index is -1.
  Entry only_entry(int variable) const { return sizes_[variable] == 1 ? first_[variable] : Entry{-1, 0}; }

  /// Before the first row.
  void set_columns(int columns);

 private:
  void add_to_column(int variable, Entry entry);

  std::vector<BlockVector> rows_;
  std::vector<BlockVector> columns_;
  std::vector<int> sizes_;  ///< These two are by column.
  std::vector<Entry> first_;
};

}  // namespace biperp::lp
