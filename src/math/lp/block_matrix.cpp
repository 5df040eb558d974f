#include "math/lp/block_matrix.hpp"

#include <algorithm>

#include "math/util/stop.hpp"

namespace biperp::lp {
namespace {

void append_block(BlockVector& vector, int start) {
  if (start == kBlock * vector.dense_blocks) ++vector.dense_blocks;
  vector.starts.push_back(start);
  vector.values.resize(vector.values.size() + kBlock, 0.0);
}

/// The index must be the largest so far.
void append_entry(BlockVector& vector, Entry entry) {
  const int start = entry.index - entry.index % kBlock;
  // One block of zeros costs less than the end of a dense run would.
  const bool bridges_gap =
      vector.dense_blocks == count(vector.starts) && start == kBlock * (vector.dense_blocks + 1);
  if (bridges_gap) append_block(vector, start - kBlock);
  if (vector.starts.empty() || vector.starts.back() != start) append_block(vector, start);
  *(vector.values.end() - kBlock + entry.index % kBlock) = entry.value;
}

void remove_last_entry(BlockVector& vector, int index) {
  *(vector.values.end() - kBlock + index % kBlock) = 0;
  const auto is_zero = [](double value) { return value == 0; };
  while (!vector.starts.empty() && std::all_of(vector.values.end() - kBlock, vector.values.end(), is_zero)) {
    vector.starts.pop_back();
    vector.values.resize(vector.values.size() - kBlock);
  }
  vector.dense_blocks = std::min(vector.dense_blocks, count(vector.starts));
}

}  // namespace

void BlockMatrix::set_columns(int columns) {
  columns_.resize(columns);
  sizes_.resize(columns);
  first_.resize(columns);
}

void BlockMatrix::add_to_column(int variable, Entry entry) {
  append_entry(columns_[variable], entry);
  if (++sizes_[variable] == 1) first_[variable] = entry;
}

void BlockMatrix::append_row(const SparseVector& terms) {
  const int index = rows();
  Stop::poll_periodically(index);
  BlockVector& row = rows_.emplace_back();
  set_columns(count(columns_) + 1);
  for (const Entry& entry : terms) {
    if (entry.value == 0) continue;
    append_entry(row, entry);
    add_to_column(entry.index, {index, entry.value});
  }
  add_to_column(count(columns_) - 1, {index, -1});
}

void BlockMatrix::truncate(int rows) {
  for (; count(rows_) > rows; rows_.pop_back()) {
    const BlockVector& row = rows_.back();
    for (int at = 0; at < count(row.values); ++at) {
      if (row.values[at] == 0) continue;
      const int column = row.starts[at / kBlock] + at % kBlock;
      remove_last_entry(columns_[column], count(rows_) - 1);
      --sizes_[column];
    }
    set_columns(count(columns_) - 1);
  }
}

}  // namespace biperp::lp
