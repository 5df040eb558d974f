// This describes all the solutions of a monotone LCP at once, which Theorems 2 and 3 of the paper need.
#pragma once

#include <optional>

#include "math/lcp/lcp.hpp"
#include "math/lcp/matrix_class.hpp"
#include "math/lp/solver.hpp"

namespace biperp::lcp {

/// The one pattern whose polyhedron is the whole solution set of a scaled problem that is not `general`.
///
/// Any two solutions of a monotone problem are complementary to each other. So a pair is `between` if some
/// solution has its variable off the bounds, and otherwise the variable is the same in all of them.
///
/// Returns nothing if no solution was found, or a tie could not be told from a near tie. That proves nothing.
/// Throws Stopped.
std::optional<Pattern> solution_pattern(const Lcp& problem, const MatrixClass& found,
                                        const SolveContext& context);

/// The range that a state leaves to a pair's variable, and to its function.
struct Ranges {
  double lower;
  double upper;
  double least_function;
  double greatest_function;
};

Ranges ranges_in(State state, double lower, double upper);

}  // namespace biperp::lcp
