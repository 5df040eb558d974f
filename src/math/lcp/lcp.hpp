// This defines a linear complementarity problem (LCP), and the pattern that identifies a solution.
#pragma once

#include <vector>

#include "math/util/linear.hpp"

namespace biperp::lcp {

/// A mixed linear complementarity problem: each y_i in [lower_i, upper_i] complements functions_i(y).
struct Lcp {
  std::vector<Affine> functions;
  std::vector<double> lower;
  std::vector<double> upper;

  int size() const { return count(functions); }
};

/// Which way a pair is met. `between` means that the function is zero; the variable may touch a bound.
enum class State { at_lower, between, at_upper };

using Pattern = std::vector<State>;

}  // namespace biperp::lcp
