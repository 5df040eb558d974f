#include "support/faces.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace biperp::testing {
namespace {

/// One of the face's variables that the condition has, or -1.
int variable_in(const Condition& condition, const Face& face) {
  const auto found = std::ranges::find_if(face.variables, [&](int j) { return condition.terms[j] != 0; });
  return found == face.variables.end() ? -1 : *found;
}

void substitute_in(Polyhedron& conditions, const Condition& equation, int variable) {
  const Integer pivot = equation.terms[variable];
  const Integer side = pivot > 0 ? 1 : -1;
  for (Condition& condition : conditions) {
    const Integer entry = condition.terms[variable];
    if (entry != 0) condition = mix(side * pivot, condition, -side * entry, equation);
  }
}

/// The face is not empty. Each closed wall in turn is either tight, or strict from then on.
void split_into_faces(Face face, const std::function<void(const Face&)>& visit) {
  for (std::size_t k = 0; k < face.walls.size(); ++k) {
    Condition& wall = face.walls[k];
    if (wall.sign != Condition::Sign::nonnegative || variable_in(wall, face) < 0) continue;
    Face side = face.where_zero({wall});
    wall.sign = Condition::Sign::positive;
    if (is_empty(side.walls)) continue;
    split_into_faces(std::move(side), visit);
    if (is_empty(face.walls)) return;
  }
  visit(face);
}

}  // namespace

Face Face::where_zero(Polyhedron conditions) const {
  Face face = *this;
  while (!conditions.empty()) {
    Condition equation = std::move(conditions.back());
    conditions.pop_back();
    equation.sign = Condition::Sign::zero;
    const int variable = variable_in(equation, face);
    if (variable < 0) {
      face.walls.push_back(equation);
      continue;
    }
    substitute_in(conditions, equation, variable);
    substitute_in(face.walls, equation, variable);
    for (Polyhedron& list : face.watched) substitute_in(list, equation, variable);
    for (Quadratic& function : face.functions) function.substitute(equation, variable);
    std::erase(face.variables, variable);
    face.equations.push_back(equation);
  }
  face.walls = eliminate(std::move(face.walls), {});
  return face;
}

void for_each_face(Face whole, const std::function<void(const Face&)>& visit) {
  Polyhedron equations;
  for (const Condition& wall : std::exchange(whole.walls, {})) {
    (wall.sign == Condition::Sign::zero ? equations : whole.walls).push_back(wall);
  }
  Face face = whole.where_zero(equations);
  if (!is_empty(face.walls)) split_into_faces(std::move(face), visit);
}

}  // namespace biperp::testing
