// These are polyhedra with integer data and strict inequalities, and the exact operations on their unions.
#pragma once

#include <vector>

namespace biperp::testing {

__extension__ using Integer = __int128;

/// terms'z + constant  is  > 0,  >= 0  or  = 0.
struct Condition {
  enum class Sign { positive, nonnegative, zero };

  std::vector<Integer> terms;
  Integer constant = 0;
  Sign sign = Sign::nonnegative;

  /// Conditions of which one holds exactly where this fails.
  std::vector<Condition> negations() const;
};

using Polyhedron = std::vector<Condition>;
using Union = std::vector<Polyhedron>;

Integer gcd(Integer a, Integer b);

/// a * x + b * y. Throws std::overflow_error if that does not fit.
Integer mix(Integer a, Integer x, Integer b, Integer y);

/// a * first + b * second, in lowest terms, with the stricter of their signs.
Condition mix(Integer a, const Condition& first, Integer b, const Condition& second);

/// The exact projection along these variables, by Fourier-Motzkin elimination.
/// Throws std::overflow_error if the numbers, or the conditions, grow out of hand.
Polyhedron eliminate(Polyhedron polyhedron, std::vector<int> variables);

bool is_empty(const Polyhedron& polyhedron);

/// Both leave out the pieces that are empty.
Union intersect(const Union& first, const Union& second);
Union subtract(const Union& points, const Polyhedron& hole);

}  // namespace biperp::testing
