#include "math/parametric/polygon.hpp"

#include <algorithm>

#include "math/util/tolerances.hpp"

namespace biperp::parametric {

Polygon::Polygon(std::array<double, 2> first_range, std::array<double, 2> second_range)
    : corners_{{{1, first_range[0], second_range[0]}, kBorder},
               {{1, first_range[1], second_range[0]}, kBorder},
               {{1, first_range[1], second_range[1]}, kBorder},
               {{1, first_range[0], second_range[1]}, kBorder}} {
  fit_box();
}

void Polygon::fit_box() {
  for (int k = 0; k < 2; ++k) {
    double lower = kInfinity;
    double upper = -kInfinity;
    for (const Corner& corner : corners_) {
      lower = std::min(lower, corner.place[1 + k]);
      upper = std::max(upper, corner.place[1 + k]);
    }
    middle_[k] = (lower + upper) / 2;
    reach_[k] = (upper - lower) / 2 + tolerance::kZero * std::max(-lower, upper);
  }
}

void Polygon::clip(const ParametricValue& function, int label) {
  const auto is_outside = [&function](const Corner& corner) {
    const double level = lcp::dot(function, corner.place);
    return level < 0 && level < -10 * tolerance::kCancellation * lcp::size_at(function, corner.place);
  };
  if (std::ranges::none_of(corners_, is_outside)) return;
  scratch_.clear();
  for (int index = 0; index < count(corners_); ++index) {
    const Corner& from = corners_[index];
    const Corner& to = after(index);
    if (!is_outside(from)) scratch_.push_back(from);
    if (is_outside(from) == is_outside(to)) continue;
    const double level = lcp::dot(function, from.place);
    const double share = std::clamp(level / (level - lcp::dot(function, to.place)), 0.0, 1.0);
    scratch_.push_back({between(from.place, to.place, share), is_outside(to) ? label : from.edge});
  }
  corners_.swap(scratch_);
  fit_box();
}

double Polygon::least(const ParametricValue& function) const {
  double lowest = kInfinity;
  for (const Corner& corner : corners_) lowest = std::min(lowest, lcp::dot(function, corner.place));
  return lowest;
}

ParametricValue Polygon::centre() const {
  ParametricValue sum{};
  for (const Corner& corner : corners_) sum = lcp::add_multiple(sum, 1.0 / count(corners_), corner.place);
  sum[0] = 1;
  return sum;
}

}  // namespace biperp::parametric
