// This finds the infimum of the leader's quadratic objective over a union of polyhedra, which need not be
// closed.
//
// A quadratic that is bounded below has a least value on a closed polyhedron (Frank and Wolfe), and is
// stationary there on some relatively open face. The value is attained if no strict inequality is zero on
// such a face. A distant box closes the polyhedron, and the objective is unbounded if only the box stops it.
//
// There may be one quadratic row. Where it is tight at an optimum, its gradient on the face and the
// objective's are parallel. If some combination of the two functions is linear on the face, those points form
// an affine set. That is a line, or else both functions are constant along a direction to a smaller face.
#pragma once

#include <optional>

#include "support/faces.hpp"
#include "support/oracle.hpp"
#include "support/polyhedron.hpp"
#include "support/spec.hpp"

namespace biperp::testing {

class QuadraticMinimum {
 public:
  /// The piece must not be empty. Throws std::overflow_error if no such combination is linear on some face.
  void offer(const Polyhedron& piece, const Spec& spec, const std::optional<Spec::Row>& quadratic_row);

  /// Throws std::overflow_error if there was a quadratic row, and no point attains the infimum.
  Truth truth() const;

 private:
  void offer_stationary_points(const Face& face, const std::optional<Spec::Row>& quadratic_row);
  void offer_tight_points(const Face& face, const Spec::Row& quadratic_row);
  void record(const Face& face);

  std::optional<long double> attained_;
  std::optional<long double> limit_;
  std::optional<long double> on_the_box_;
  bool has_quadratic_row_ = false;
};

}  // namespace biperp::testing
