// This confirms what pivoting has computed, from the original rows alone.
//
// Each variable's value is an affine function of the parameters. If each coefficient meets every row to
// within the rounding error of that row's own terms, the functions solve a problem that differs from the
// given one only in its last digits, wherever the parameters are.
#pragma once

#include <vector>

#include "math/lcp/parametric_lcp.hpp"
#include "math/lp/block_matrix.hpp"
#include "math/lp/kernels.hpp"

namespace biperp::lcp {

/// Variables have the numbers of ParametricBasis, and are basic where their position is not negative.
class BasisCertificate {
 public:
  /// The matrix holds the problem's rows. All three must outlive it.
  BasisCertificate(const ParametricLcp& problem, const lp::BlockMatrix& matrix, const lp::Kernels& kernels);

  /// Tests one coefficient of every value.
  bool holds(const std::vector<ParametricValue>& values, int coefficient);
  /// By row, from the last test.
  const lp::AlignedVector& residuals() const { return residuals_; }

  /// A quicker test, for dense rows: whether a residual of this size would be rounding error in every row,
  /// with the coefficients weighed by `reach`.
  bool tolerates(double residual, const std::vector<ParametricValue>& values, const ParametricValue& reach);

  /// The margin that a variable's value is given at a place, after either kind of test. It allows for
  /// rounding errors of the largest values, which reach small ones through the basis.
  double margin(int variable, const ParametricValue& place) const {
    return norms_[variable] * terms_at(errors_, place);
  }
  /// A narrower one for a row, which takes a pass over its terms.
  double row_margin(int row, const std::vector<int>& positions, const ParametricValue& place) const;

  /// Completes the rates at which the y move with a nonbasic variable by those of the basic rows. Throws
  /// Breakdown unless the other rows hold to within the rounding error of their terms.
  SparseVector completed(SparseVector rates, int variable, const std::vector<int>& positions);

 private:
  void measure(const std::vector<ParametricValue>& values, const ParametricValue& reach);
  bool has_terms_of(double size, int row, const ParametricValue& reach) const;

  const ParametricLcp& problem_;
  const lp::BlockMatrix& matrix_;
  const lp::Kernels& kernels_;
  std::vector<double> norms_;       ///< By variable: the 1-norm of its terms.
  std::vector<double> magnitudes_;  ///< By variable.
  ParametricValue errors_{};
  lp::AlignedVector residuals_;
  std::vector<double> sizes_;  ///< By row.
  std::vector<int> chosen_;
  std::vector<double> factors_;
};

}  // namespace biperp::lcp
