// This is the test of semidefinite.hpp for a connected group whose Cholesky factor stays sparse.
//
// Let S have a unit diagonal. It is definite if S - kDefinite * I has a Cholesky factor. Otherwise the tiny
// pivots of S + εI suggest the dependent columns Z, and two tests prove that guess. The block of the other
// columns P must be definite beyond the tolerance, and its Schur complement must be zero within it. With
// S_PP = LL', the rows [L'  L⁻¹ S_PZ] then have the same null space as S.
#pragma once

#include <vector>

#include "math/lcp/semidefinite.hpp"

namespace biperp::lcp {

struct GroupFactor {
  enum class Kind {
    definite,
    semidefinite,
    indefinite,
    undecided,  ///< The group is small, its factor would be dense, or its rank needs diagonal pivoting.
  };

  Kind kind = Kind::undecided;
  Matrix rows{};  ///< If it is semidefinite: those of the factor, by place in the group.
};

GroupFactor factor_sparse_group(const SymmetricPart& part, const std::vector<int>& group);

}  // namespace biperp::lcp
