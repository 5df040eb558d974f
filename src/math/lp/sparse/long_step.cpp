#include "math/lp/sparse/long_step.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::lp {
namespace {

constexpr double kHarrisSlack = tolerance::kOptimal / 2;

/// The step stops short of a group whose pivot is less than this share of an earlier one's.
constexpr double kAcceptablePivotShare = 0.05;

}  // namespace

Entry LongStepTest::choose(const SparseBasis& basis, const SparseVector& row, double sign, double violation,
                           double threshold) {
  breakpoints_.clear();
  groups_.clear();
  flips_.clear();
  // No step passes a variable that has no other bound to go to.
  double longest = kInfinity;
  for (const Entry& entry : row) {
    const SparseBasis::Variable& variable = basis[entry.index];
    const double size = std::abs(entry.value);
    const bool rises = sign * entry.value < 0;
    if (size <= threshold || !(rises ? variable.can_rise() : variable.can_fall())) continue;
    const double slack = std::max(0.0, rises ? variable.reduced_cost : -variable.reduced_cost);
    if (slack > longest * size) continue;
    breakpoints_.push_back({slack / size, entry});
    if (size * (variable.upper - variable.lower) >= violation) {
      longest = std::min(longest, (slack + kHarrisSlack) / size);
    }
  }
  std::erase_if(breakpoints_, [longest](const Breakpoint& point) { return point.ratio > longest; });
  if (breakpoints_.empty()) return {-1, 0};

  std::ranges::sort(breakpoints_, {}, &Breakpoint::ratio);
  double largest = 0;
  for (int next = 0; next < count(breakpoints_) && violation > 0;) {
    Group& group = groups_.emplace_back(Group{{-1, 0}, count(flips_)});
    for (double end = kInfinity; next < count(breakpoints_) && breakpoints_[next].ratio <= end; ++next) {
      const auto& [ratio, entry] = breakpoints_[next];
      const double size = std::abs(entry.value);
      end = std::min(end, ratio + kHarrisSlack / size);
      violation -= size * (basis[entry.index].upper - basis[entry.index].lower);
      flips_.push_back(entry.index);
      if (size > std::abs(group.pivot.value)) group.pivot = entry;
    }
    largest = std::max(largest, std::abs(group.pivot.value));
  }
  while (std::abs(groups_.back().pivot.value) < kAcceptablePivotShare * std::min(1.0, largest)) {
    groups_.pop_back();
  }
  flips_.resize(groups_.back().flips_before);
  return groups_.back().pivot;
}

}  // namespace biperp::lp
