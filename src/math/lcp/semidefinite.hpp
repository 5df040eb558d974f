// This tests whether M + M' is positive semidefinite, and factors it, one connected group at a time.
#pragma once

#include <optional>
#include <vector>

#include "math/util/linear.hpp"

namespace biperp::lcp {

/// A square matrix, by compressed rows.
using Matrix = std::vector<SparseVector>;

/// S = M + M', split into its connected groups. Rows of zeros are in none.
struct SymmetricPart {
  /// Nothing if the diagonal alone shows that S is not semidefinite.
  static std::optional<SymmetricPart> of(const Matrix& matrix);

  /// Writes a group's square block, scaled to a unit diagonal.
  void fill(const std::vector<int>& group, double* block) const;

  Matrix rows;
  std::vector<double> roots;  ///< Of the diagonal.
  std::vector<std::vector<int>> groups;
};

/// If S = M + M' is positive semidefinite: independent rows R with  Sh = 0  exactly when  Rh = 0.
/// So Ry is the same for all the solutions y of a problem with the matrix M.
/// There are as many rows as columns only if S is definite by a safe margin, or is not singular within
/// the tolerance. The answer does not depend on the variables' units.
struct Semidefinite {
  Matrix invariant_rows;
  bool is_definite = false;  ///< By the safe margin.
};

std::optional<Semidefinite> factor_symmetric_part(const Matrix& matrix);

}  // namespace biperp::lcp
