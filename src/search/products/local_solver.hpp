// This finds a local minimum on one piece of a node, where the pairs, the integers and the switches are
// decided and only the products are left.
//
// It is sequential quadratic programming. Each product is replaced by its tangent plane, and its curvature
// goes into the objective with the plane's multiplier. If the products are only in the objective, the first
// such program is exact.
#pragma once

#include <optional>
#include <vector>

#include "search/node/domain.hpp"

namespace biperp::search {

class LocalSolver {
 public:
  /// Both must outlive it.
  LocalSolver(const Problem& problem, const SolveContext& context, Counter* counter)
      : problem_(problem), context_(context), counter_(counter) {}

  /// `piece` is the relaxation with further bounds and rows. `prices` estimates what each product adds to the
  /// optimal value. Returns a precise point of the piece at which every product holds. It is a far one if the
  /// objective falls without end. Finding none proves nothing. Throws Stopped.
  std::optional<Point> solve(lp::LinearProgram piece, std::vector<double> start,
                             std::vector<double> prices) const;

  /// The far point on the ray from a precise point, if the relaxation holds all along it with the products'
  /// true values, and the objective falls without end.
  std::optional<Point> ray_from(const Point& base, std::vector<double> direction) const;

  /// The values with their true products, as a precise point, if the piece then holds to its last digits.
  std::optional<Point> confirmed(const lp::LinearProgram& piece, std::vector<double> values) const;

 private:
  const Problem& problem_;
  const SolveContext& context_;
  Counter* counter_;
};

}  // namespace biperp::search
