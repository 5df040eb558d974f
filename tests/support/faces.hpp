// The reference solver visits each face of a polyhedron, with the face's equations put into its functions.
#pragma once

#include <functional>
#include <vector>

#include "support/polyhedron.hpp"
#include "support/quadratic.hpp"

namespace biperp::testing {

struct Face {
  std::vector<int> variables;  ///< Those that are left. Any other in the walls is a parameter.
  Polyhedron walls;
  std::vector<Quadratic> functions;
  std::vector<Polyhedron> watched{};  ///< These get the same substitutions, but do not restrict the face.
  Polyhedron equations{};             ///< The ones that have been put in.

  /// Keeps to the points at which each of these is zero. One that has none of the variables becomes a wall.
  Face where_zero(Polyhedron conditions) const;
};

/// Splits a closed polyhedron into its relatively open faces, none of them empty. With parameters, these are
/// the faces at each value of those.
void for_each_face(Face whole, const std::function<void(const Face&)>& visit);

}  // namespace biperp::testing
