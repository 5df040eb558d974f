// This is the basis inverse of the revised simplex method. Its memory grows with the square of the core's
// size.
#pragma once

#include <cstddef>
#include <vector>

#include "math/lp/block_matrix.hpp"

namespace biperp::lp {

/// W = -B⁻¹ for a basis B of the matrix [A, -I], so that T = W * (the nonbasic columns).
///
/// Most basic variables have a single entry, and can be read off their own row once the others are known.
/// The others and the remaining rows form the core, and only its block of W is kept, as a dense matrix.
/// Each basic variable has a row as its position. A position in the core also has a slot in that matrix.
class CoreInverse {
 public:
  CoreInverse(const BlockMatrix& matrix, const Kernels& kernels) : matrix_(&matrix), kernels_(&kernels) {}

  int size() const { return count(row_of_); }
  std::size_t bytes() const { return entries_.size() * sizeof(double); }

  /// No rows.
  void clear();

  /// A new last row, whose activity is basic. Any basic variable that is in it must be in the core.
  void append_row();

  bool is_in_core(int position) const { return slot_of_[position] >= 0; }
  /// By slot.
  const std::vector<int>& rows() const { return row_of_; }

  /// The row of W at a position in the core, by slot. It is zero outside the core.
  const double* weights(int position) const { return slot(slot_of_[position]); }

  /// Takes a position into the core. `row` is A's, and `positions` has each variable's, or is negative.
  void promote(int position, int variable, const SparseVector& row, const std::vector<int>& positions);

  /// The squared length of W's row at a position outside the core.
  double squared_norm(int position, const SparseVector& row, const std::vector<int>& positions) const;

  /// vector = W * vector,  and  vector = W' * vector.
  void multiply(AlignedVector& vector) const;
  void multiply_transposed(AlignedVector& vector) const;

  /// Gives a position in the core to the variable whose column of T this is. If the variable has a single
  /// entry, it then trades positions with the one in that row, and leaves the core. Returns where it ends.
  int replace(int position, int variable, const AlignedVector& column);

 private:
  double* slot(int index) { return entries_.data() + static_cast<std::ptrdiff_t>(index) * stride_; }
  const double* slot(int index) const {
    return entries_.data() + static_cast<std::ptrdiff_t>(index) * stride_;
  }

  void add_row_of(int position, const SparseVector& row, const std::vector<int>& positions,
                  double* target) const;
  void widen();
  void remove_slot(int index);

  const BlockMatrix* matrix_;
  const Kernels* kernels_;
  int stride_ = 0;
  AlignedVector entries_;      ///< Zero past size() in each row.
  std::vector<int> row_of_;    ///< By slot.
  std::vector<int> variable_;  ///< By slot.
  std::vector<int> slot_of_;   ///< By row, or -1.
  AlignedVector scale_;        ///< By row: -1 / (its basic variable's entry), or 0 in the core.
};

}  // namespace biperp::lp
