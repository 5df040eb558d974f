// This finds the vectors that are multiples of each other by hashing. It may miss some, but reports no wrong
// one.
#pragma once

#include <vector>

#include "math/util/linear.hpp"

namespace biperp {

/// For each vector, an earlier one of which it is a multiple, and the factor. The index is -1 if there is
/// none.
std::vector<Entry> find_multiples(const std::vector<const SparseVector*>& vectors);

}  // namespace biperp
