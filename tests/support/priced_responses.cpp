#include "support/priced_responses.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "support/faces.hpp"
#include "support/quadratic.hpp"

namespace biperp::testing {
namespace {

bool holds_a_line(const Face& face) {
  return std::ranges::any_of(face.variables, [&](int j) {
    return std::ranges::all_of(face.walls, [j](const Condition& wall) { return wall.terms[j] == 0; });
  });
}

/// If the face is a ray, adds the leader's choices at which it improves.
void add_improving_ray(const Face& face, Union& hopeless) {
  const int j = face.variables.front();
  const bool can_rise =
      std::ranges::none_of(face.walls, [j](const Condition& wall) { return wall.terms[j] < 0; });
  const bool can_fall =
      std::ranges::none_of(face.walls, [j](const Condition& wall) { return wall.terms[j] > 0; });
  if (!can_rise && !can_fall) return;
  const std::vector<Condition> slopes = face.functions.front().derivative(j).negations();
  hopeless.push_back(eliminate(face.walls, {j}));
  hopeless.back().push_back(can_rise ? slopes.front() : slopes.back());
}

/// The leader's choices at which the face exists, and the objective is constant on it.
Polyhedron where_level(const Face& face) {
  Polyhedron choices = face.walls;
  for (const int j : face.variables) choices.push_back(face.functions.front().derivative(j));
  return eliminate(choices, face.variables);
}

/// Takes away the leader's choices at which the vertex is better than the face.
Union unbeaten(Union choices, const Face& face, const Face& vertex) {
  if (intersect(choices, {vertex.walls}).empty()) return choices;
  // The objective is level on the face, so any of its variables may be taken as zero.
  Quadratic value = face.functions.front();
  for (const int j : face.variables) {
    Condition is_zero{std::vector<Integer>(value.derivative(j).terms.size()), 0, Condition::Sign::zero};
    is_zero.terms[j] = 1;
    value.substitute(is_zero, j);
  }
  for (const Polyhedron& hole :
       intersect(value.minus(vertex.functions.front()).positive_part(), {vertex.walls})) {
    choices = subtract(choices, hole);
  }
  return choices;
}

}  // namespace

Union priced_responses(const Union& feasible, const Spec& spec) {
  // A fixed variable of the leader is eliminated like the follower's own.
  Face whole{{}, {}, {Quadratic(spec.costs[1], spec.follower_products)}};
  for (int j = 0; j < spec.size(); ++j) {
    if (spec.variables[j].level > 0 || spec.variables[j].is_fixed()) whole.variables.push_back(j);
  }
  std::vector<Face> faces;
  Union hopeless;
  for (const Polyhedron& piece : feasible) {
    whole.walls = piece;
    for_each_face(whole, [&](const Face& face) {
      if (holds_a_line(face)) throw std::overflow_error("a piece of the follower has no vertex");
      if (face.variables.size() == 1) add_improving_ray(face, hopeless);
      faces.push_back(face);
    });
  }
  Union best;
  for (const Face& face : faces) {
    Union choices{where_level(face)};
    for (const Polyhedron& hole : hopeless) choices = subtract(choices, hole);
    for (const Face& vertex : faces) {
      if (vertex.variables.empty()) choices = unbeaten(choices, face, vertex);
    }
    for (const Polyhedron& piece : intersect(intersect(choices, {face.walls}), {face.equations})) {
      best.push_back(piece);
    }
  }
  return best;
}

}  // namespace biperp::testing
