// The test that a point of a fast LP must pass before it counts as feasible.
#pragma once

#include <optional>

#include "search/linear_forms.hpp"
#include "search/point.hpp"
#include "search/problem.hpp"

namespace biperp::search {

/// Puts an exact point on the integers and the sides of the pairs that it meets within the tolerances.
/// Returns that point, marked as precise, if every row then holds to within the rounding error of its own
/// terms.
std::optional<Point> confirmed_closely(const Problem& problem, const LinearForms& forms, Point point);

}  // namespace biperp::search
