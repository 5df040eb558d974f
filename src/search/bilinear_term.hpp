// A BilinearTerm says that a column is the product of two linear functions. The relaxation leaves that out.
#pragma once

#include <span>

#include "math/util/linear.hpp"

namespace biperp::search {

struct Factor {
  SparseVector terms;
  /// The relaxation's variable that equals it, whose range can be branched on. It is -1 where that is never
  /// needed.
  int variable = -1;
};

struct BilinearTerm {
  int column = 0;
  Factor first;
  Factor second;
  /// Whether the column must be kept from falling below the product, and from rising above it.
  bool needs_floor = true;
  bool needs_ceiling = true;
  bool is_square = false;

  bool is_convex() const { return is_square && !needs_ceiling; }
  double product_at(std::span<const double> values) const {
    return dot(first.terms, values) * dot(second.terms, values);
  }
};

/// A product whose first factor is a binary column. Its column is 0 where the binary is 0. Where the binary
/// is `on`, the relaxation's variable `difference`, which is  column - on * second,  is 0.
struct Switch {
  BilinearTerm term;
  double on = 1;
  int difference = 0;
};

}  // namespace biperp::search
