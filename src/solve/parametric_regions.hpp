// With a monotone M and only one or two columns that have no pair, those columns all but decide the others.
// Parametric pivoting then lists the few regions that may hold a better point, and the search settles them.
#pragma once

#include <optional>
#include <vector>

#include "search/search.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

/// The columns that have no pair, if the transformed problem is of that kind. Otherwise none.
std::vector<int> few_parameters(const TransformedProblem& transformed);

/// The regions that hold every point of the nodes that costs less than `greatest_cost`. Nothing if the
/// pivoting breaks down. Throws Stopped.
std::optional<search::InitialNodes> parametric_regions(const TransformedProblem& transformed,
                                                       const std::vector<int>& parameters,
                                                       const std::vector<search::Node>& nodes,
                                                       double greatest_cost, int threads,
                                                       const SolveContext& context);

}  // namespace biperp
