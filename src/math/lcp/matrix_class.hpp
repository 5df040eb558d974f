// This classifies the matrix of an LCP. The tests are sufficient ones, so `general` only means that none
// passed.
#pragma once

#include <string>

#include "math/lcp/semidefinite.hpp"

namespace biperp::lcp {

/// What is known of the solutions of  y ⊥ q + My,  for every q.
struct MatrixClass {
  enum class Kind {
    definite,  ///< There is exactly one.
    p_matrix,  ///< The same.
    monotone,  ///< They form a polyhedron, within which  invariant_rows * y  is constant.
    general,
  };

  Kind kind = Kind::general;
  Matrix invariant_rows;
  bool needs_row_scaling = false;  ///< It is DM that is definite or monotone, for a positive diagonal D.

  bool has_unique_solution() const { return kind == Kind::definite || kind == Kind::p_matrix; }
};

/// Uses sufficient tests only: a matrix may be better than the class that it gets.
MatrixClass classify(const Matrix& matrix);

/// As in "positive definite".
std::string describe(const MatrixClass& found);

}  // namespace biperp::lcp
