// The handlers judge points of this type, which can also stand for a limit or for a ray.
#pragma once

#include <array>
#include <vector>

#include "math/util/tolerances.hpp"
#include "search/linear_forms.hpp"

namespace biperp::search {

/// base + t * direction,  where t is 0, or positive and infinitesimal, or larger than any number.
///
/// An affine function has one sign on all such points for t small (or large) enough, and signs are all
/// that a clause asks about. Both vectors have an entry for each of the relaxation's variables.
struct Point {
  enum class Kind { exact, limit, far };

  Kind kind = Kind::exact;
  std::vector<double> base;
  std::vector<double> direction;

  /// It is right to the last digits, so no absolute tolerance applies to it: a difference is zero only beside
  /// the terms that give it.
  bool is_precise = false;

  /// The function's value in two layers: the second counts only where the first is zero.
  std::array<double, 2> layers(const Affine& function) const;
  /// The largest term in each of those layers.
  std::array<double, 2> sizes(const SparseVector& terms) const;

  /// The sign of form - value, where anything within the tolerance is 0 unless the point is precise.
  int sign(const LinearForms& forms, FormIndex form, double value, double tolerance = tolerance::kZero) const;

  bool meets(const LinearForms& forms, const Literal& literal, double tolerance = tolerance::kZero) const;

  /// The exact point at a real t. It is not precise.
  Point at(double t) const;
};

}  // namespace biperp::search
