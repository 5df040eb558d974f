// The reference solver gives the status and value of a small program. It shares no code with the library.
#pragma once

#include "biperp/result.hpp"
#include "support/spec.hpp"

namespace biperp::testing {

struct Truth {
  Status status = Status::infeasible;
  double value = 0;  ///< The infimum, if there is one.
};

/// Solves by the definition, in exact arithmetic, with no LP. A linear level needs no optimality conditions:
/// its feasible set is a union of polyhedra, one for each pattern and integer value. Its best responses are
/// that set, less the points that some other response beats. Integers need bounds. Throws as eliminate()
/// does.
///
/// A product with an integer factor is linear at each value of that. The others are left to
/// priced_responses() and QuadraticMinimum, which throw std::overflow_error for what is beyond them.
Truth brute_force(const Spec& given);

/// Uses those two even where there is no product, so that they can be tested against the linear method.
Truth brute_force_by_faces(const Spec& given);

}  // namespace biperp::testing
