// This records a tableau's pivots, from which the multipliers of the original rows are recovered.
#pragma once

#include <cstddef>
#include <vector>

#include "math/lp/kernels.hpp"

namespace biperp::lp {

/// The row operations that led from the original rows to a tableau: the product form of its inverse.
///
/// The tableau drops the columns of fixed variables, and with them the duals of equality rows. Undoing
/// the operations on one vector gets back the weights of the original rows, which is a certificate.
/// Tableaus that descend from one another share an EtaFile, each holding a range of its steps.
class EtaFile {
 public:
  explicit EtaFile(const Kernels& kernels) : kernels_(&kernels) {}

  int size() const { return static_cast<int>(steps_.size()); }
  void truncate(int size);

  /// Every equation i gained eta[i] times equation `row`, which was itself multiplied by eta[row].
  void record_pivot(int row, const AlignedVector& eta) { record(row, eta, true); }

  /// The new equation `row` gained weights[i] times each equation i.
  void record_new_row(int row, const AlignedVector& weights) { record(row, weights, false); }

  /// Turns the weights of the equations after the last step into those before step `first`.
  void undo(int first, AlignedVector& weights) const;

 private:
  struct Step {
    std::size_t start;
    int length;
    int row;
    bool is_pivot;
  };

  void record(int row, const AlignedVector& vector, bool is_pivot);

  const Kernels* kernels_;
  std::vector<Step> steps_;
  AlignedVector numbers_;
};

}  // namespace biperp::lp
