// This holds the best point of a search, and derives from it the bound at which a node can be pruned.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>

#include "search/point.hpp"

namespace biperp::search {

/// How objective values are compared. Gaps are relative to max(1, |value|) as the user sees it.
struct ObjectiveTolerance {
  double gap = 0;
  double offset = 0;  ///< The objective's constant.
  double one = 1;     ///< The user's 1.

  double resolution = tolerance::kTie;  ///< The share of a large value that a tie may be.

  double size(double value) const { return std::max(one, std::abs(value + offset)); }

  /// Values this close are the same, as far as an LP can tell.
  double tie(double value) const {
    return std::min(tolerance::relative(resolution, value), tolerance::kZero * size(value));
  }
};

/// The best that the search has found.
struct Incumbent {
  ObjectiveTolerance objective_tolerance;

  Point best;                ///< A feasible point, or empty. A far one shows that the problem is unbounded.
  double value = kInfinity;  ///< Its objective.
  std::string found_by;

  double limit = kInfinity;  ///< The lowest value that feasible points are known to approach.

  /// The limit as a point, and a feasible point on the way to it, if one was found.
  Point limit_point;
  Point witness;

  /// Nodes at or above this are of no interest, if it is known beforehand.
  double ceiling = kInfinity;

  /// If positive, every feasible value is a multiple of this.
  double step = 0;

  bool is_unbounded() const { return best.kind == Point::Kind::far; }
  bool has_point() const { return value < kInfinity; }
  bool limit_is_best() const { return limit < kInfinity && value > limit + objective_tolerance.tie(limit); }

  /// Adopts whatever the other has that is better.
  void learn_from(const Incumbent& other) {
    if (!is_unbounded() && (other.value < value || other.is_unbounded())) {
      // Copied first, so that a failed allocation cannot leave half of a point.
      best = Point(other.best);
      value = other.value;
      found_by = other.found_by;
    }
    if (other.limit < limit) {
      std::tie(limit_point, witness, limit) = std::tuple(other.limit_point, other.witness, other.limit);
    }
  }

  /// A node with this bound can be dropped. One that ties with a limit cannot: it may attain it.
  double cutoff() const {
    // Not the whole gap, so that rounding cannot carry the reported bound outside it.
    constexpr double kShareOfGap = 0.9;
    if (is_unbounded()) return -kInfinity;
    if (limit_is_best()) return limit + objective_tolerance.tie(limit);
    if (!has_point()) return lowered(ceiling);
    const double gap = kShareOfGap * objective_tolerance.gap * objective_tolerance.size(value);
    return lowered(std::min(ceiling, value - std::max(gap, objective_tolerance.tie(value))));
  }

  /// The least feasible value that a bound allows.
  double raised(double bound) const {
    return has_steps(bound) ? std::max(bound, step * std::ceil(bound / step - kStepMargin / 2)) : bound;
  }

 private:
  static constexpr double kStepMargin = 0.02;

  bool has_steps(double near) const { return step > tolerance::relative(100 * tolerance::kZero, near); }

  /// The lowest bound that leaves no feasible value below the threshold.
  double lowered(double threshold) const {
    if (!has_steps(threshold)) return threshold;
    return std::min(threshold, step * (std::ceil(threshold / step) - 1 + kStepMargin));
  }
};

}  // namespace biperp::search
