// This splits a quadratic form into a sum of squares, which is convex, and a rest. It is a sparse LDL'
// factorization that takes only positive pivots. The split is exact for data that differs in its last digits.
#pragma once

#include <vector>

#include "model/program.hpp"

namespace biperp {

struct ConvexSplit {
  /// weight * (form'z)²,  with a positive weight.
  struct Square {
    double weight;
    SparseVector form;
  };
  std::vector<Square> squares;
  std::vector<Product> rest;  ///< Empty if the form is convex.
};

/// The products must be compressed. Throws Stopped.
ConvexSplit split_off_squares(const std::vector<Product>& products);

}  // namespace biperp
