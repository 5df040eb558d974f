// This treats pairs that form a complementarity problem by themselves (Theorems 2, 3 and 5 of the paper).
//
// If the problem has one solution whatever the levels above choose, its level has no say in it, and it
// moves up. If it is monotone and does not depend on those choices, its solutions form one polyhedron,
// and rows take the place of its pairs.
#pragma once

#include <optional>

#include "math/lcp/matrix_class.hpp"
#include "math/lp/solver.hpp"
#include "model/subproblem.hpp"
#include "reformulate/levels/follower_block.hpp"
#include "reformulate/levels/method_list.hpp"

namespace biperp {

/// `level` must be the last one. Throws Stopped.
void settle_systems(Program& program, std::vector<FollowerBlock>& blocks, int level,
                    const SolveContext& context, MethodList& methods);

/// The class of M, over the part's own columns; one without a pair has a row of zeros. It is `general` if a
/// column has two pairs, or a parameter has one.
lcp::MatrixClass classify_pairs(const Subproblem& subproblem);

/// Rows over a part's columns, in those columns' units, and scaled to a largest entry of 1.
lcp::Matrix in_units(lcp::Matrix rows, const std::vector<double>& units);

}  // namespace biperp
