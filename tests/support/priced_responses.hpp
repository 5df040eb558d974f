// These are the best responses of a follower whose costs depend on the leader, and who may have integers or
// pairs.
//
// At each choice of the leader, the follower's feasible set is a union of polyhedra. A relatively open face
// of one consists of best responses exactly if the objective is constant on it, no vertex is better, and no
// ray improves. The values on a face and at a vertex are quadratic functions of the leader's variables.
#pragma once

#include "support/polyhedron.hpp"
#include "support/spec.hpp"

namespace biperp::testing {

/// The pieces are closed. Throws std::overflow_error if the follower can move along a whole line, or if two
/// values differ by a function that is not linear and has several variables.
Union priced_responses(const Union& feasible, const Spec& spec);

}  // namespace biperp::testing
