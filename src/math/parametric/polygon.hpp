// With two parameters, each critical region is a convex polygon. This clips one by half-planes.
#pragma once

#include <vector>

#include "math/lcp/parametric_basis.hpp"

namespace biperp::parametric {

using lcp::ParametricValue;

/// A convex polygon in the plane of the first two parameters.
class Polygon {
 public:
  /// Of an edge that no clip() gave a label.
  static constexpr int kBorder = -1;

  struct Corner {
    ParametricValue place;
    int edge;  ///< The label of the edge from here to the next corner.
  };

  Polygon(std::array<double, 2> first_range, std::array<double, 2> second_range);

  const std::vector<Corner>& corners() const { return corners_; }
  const Corner& after(int corner) const { return corners_[(corner + 1) % corners_.size()]; }

  /// Keeps the part where the function is not negative. A corner that is outside by rounding error stays.
  void clip(const ParametricValue& function, int label = kBorder);

  /// A quick test on a box around the polygon. False means nothing.
  bool is_clearly_positive(const ParametricValue& function, double margin) const {
    const double first = std::abs(function[1]);
    const double second = std::abs(function[2]);
    const double middle = function[0] + function[1] * middle_[0] + function[2] * middle_[1];
    return middle - first * reach_[0] - second * reach_[1] >
           margin + tolerance::kZero * (1 + std::abs(function[0]));
  }

  /// Infinite if the polygon is empty.
  double least(const ParametricValue& function) const;

  ParametricValue centre() const;
  /// No place in the polygon has a larger magnitude in either parameter.
  ParametricValue far_corner() const {
    return {1, std::abs(middle_[0]) + reach_[0], std::abs(middle_[1]) + reach_[1]};
  }

 private:
  void fit_box();

  std::array<double, 2> middle_{};
  std::array<double, 2> reach_{};  ///< From the middle, with a margin.
  std::vector<Corner> corners_;
  std::vector<Corner> scratch_;
};

/// The place that share of the way from one to the other.
inline ParametricValue between(const ParametricValue& from, const ParametricValue& to, double share) {
  return lcp::add_multiple(from, share, lcp::add_multiple(to, -1, from));
}

}  // namespace biperp::parametric
