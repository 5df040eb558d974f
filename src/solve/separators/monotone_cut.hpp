// The products y_i F_i of all the pairs are zero, and so is their sum  y'My + q'y + y'Nx.  If M is monotone
// that is convex in y. The relaxation knows only that each product is at least zero, so "the sum is at most
// zero" is news to it. For an LP or a QP follower this says that there is no duality gap.
//
// In full, each product has its pair's weight (see TransformedProblem) and is  (y_i - l_i) F_i,  taken from a
// bound of y_i. Where M is only nearly monotone, a deficit d_i y_i² makes it so, and is given back as its
// largest value.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solve/transformed_problem.hpp"

namespace biperp {

struct MonotoneCut {
  TransformedProblem transformed;  ///< With more columns and rows, and its quadratic row.

  /// The new columns' values at a feasible point, in order, each from those before it.
  std::vector<std::function<double(const std::vector<double>&)>> definitions;

  /// From the old transformed problem's columns to the new one's. Empty stays empty.
  std::vector<double> extended(std::vector<double> values) const;
};

/// Nothing if M is not monotone, or y'Nx has no bound. With `tightens`, LPs over the points that cost no
/// more than `greatest_cost` narrow the bounds that the cut needs. Throws Stopped.
std::optional<MonotoneCut> add_monotone_cut(const TransformedProblem& transformed, bool tightens,
                                            double greatest_cost, int threads, const SolveContext& context,
                                            Statistics* statistics);

}  // namespace biperp
