// This computes the LU factors of a sparse basis in double precision. Columns and rows with one entry go
// first, which needs no arithmetic. The rest is eliminated by Markowitz's rule with threshold pivoting.
#pragma once

#include <span>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::lp {

/// Sparse vectors, one after another in one array.
class PackedVectors {
 public:
  int size() const { return count(starts_) - 1; }
  int entries() const { return count(entries_); }
  std::span<const Entry> operator[](int index) const {
    return {entries_.data() + starts_[index], entries_.data() + starts_[index + 1]};
  }

  /// Adds to the vector that the next close() ends.
  void add(int index, double value) { entries_.push_back({index, value}); }
  void close() { starts_.push_back(count(entries_)); }
  void reserve(int vectors, int entries);

  /// Gives each entry its new index, and drops those for which that is negative.
  void renumber(const std::vector<int>& places);
  PackedVectors transposed(int vectors) const;

 private:
  std::vector<int> starts_{0};
  SparseVector entries_;
};

/// B = LU, with rows and columns numbered by the step that eliminated them. L has a unit diagonal.
struct LuFactors {
  std::vector<int> row_at;  ///< These three are by step.
  std::vector<int> column_at;
  std::vector<double> pivots;

  std::vector<int> step_of_row;
  PackedVectors lower_columns;  ///< These four leave out the diagonal.
  PackedVectors lower_rows;
  PackedVectors upper_columns;
  PackedVectors upper_rows;

  /// The same entries in flat lists, by ascending column.
  struct Element {
    int row;
    int column;
    double value;
  };
  std::vector<Element> lower;
  std::vector<Element> upper;

  /// From this step on, the given column depended on the others, and the factors have -e_row in its place.
  int rank = 0;
  double work = 0;
};

/// There may be more columns than rows. A column counts as dependent once its entries are all below the
/// smallest pivot. Throws Stopped.
LuFactors factorize_basis(const PackedVectors& columns, double smallest_pivot = tolerance::kCancellation);

}  // namespace biperp::lp
