#include "app/markets/response_curve.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"

namespace biperp::markets {
namespace {

constexpr int kEvenSteps = 32;
constexpr int kMostSamples = 400;

/// These are shares of the price's range, and of a curve's height.
constexpr double kNarrowest = 1e-4;
constexpr double kVisible = 4e-3;

class Curve {
 public:
  Curve(const Responder& respond, double last, double share)
      : respond_(respond), last_(last), share_(share) {}

  bool add(double level) {
    const auto place = std::ranges::lower_bound(samples_, level, {}, &Sample::level);
    if (place != samples_.end() && place->level == level) return true;
    const std::optional<MarketOutcome> outcome = respond_(level);
    if (!outcome) return false;
    const bool meets_share = outcome->renewable_share().value_or(1) >= share_ - tolerance::kCheck;
    samples_.insert(place, {level, outcome->regulator_objective, outcome->emissions, meets_share});
    return true;
  }

  /// Halves the step that most needs it. Returns false if none does.
  bool refine() {
    int best = 0;
    double most = kVisible;
    for (int k = 1; k < count(samples_); ++k) {
      const double need = is_narrow(k) ? 0 : surprise(k);
      if (need > most) {
        best = k;
        most = need;
      }
    }
    return best > 0 && count(samples_) < kMostSamples &&
           add((samples_[best - 1].level + samples_[best].level) / 2);
  }

  std::vector<Sample> finish() {
    for (int k = 1; k < count(samples_); ++k) {
      samples_[k].follows_jump = is_narrow(k) && move(k, 0) > kVisible && surprise(k) > kVisible;
    }
    return samples_;
  }

 private:
  double width(int k) const { return samples_[k].level - samples_[k - 1].level; }
  bool is_narrow(int k) const { return width(k) <= kNarrowest * last_; }

  /// How far step k departs from the slope of step `other`, or from level for 0, as a share of the height.
  double move(int k, int other) const {
    double most = 0;
    for (double Sample::*curve : {&Sample::objective, &Sample::emissions}) {
      const auto [low, high] = std::ranges::minmax(samples_, {}, curve);
      const auto rise = [&](int step) { return samples_[step].*curve - samples_[step - 1].*curve; };
      const double expected = other == 0 ? 0 : rise(other) * width(k) / width(other);
      const double height = std::max(high.*curve - low.*curve, tolerance::kCheck * std::abs(high.*curve));
      if (height > 0) most = std::max(most, std::abs(rise(k) - expected) / height);
    }
    return most;
  }

  /// A step that continues either neighbour's line holds no news.
  double surprise(int k) const {
    if (samples_[k].meets_share != samples_[k - 1].meets_share && !is_narrow(k)) return 1;
    return std::min(k > 1 ? move(k, k - 1) : kInfinity, k + 1 < count(samples_) ? move(k, k + 1) : kInfinity);
  }

  const Responder& respond_;
  double last_;
  double share_;
  std::vector<Sample> samples_;
};

}  // namespace

std::vector<Sample> response_curve(const Responder& respond, double last, double renewable_share,
                                   const std::vector<double>& landmarks) {
  Curve curve(respond, last, renewable_share);
  bool goes_on = curve.add(0);
  // Coarse to fine, so that a curve that is cut short still spans the range.
  for (int parts = 1; parts <= kEvenSteps; parts *= 2) {
    for (int k = 1; k <= parts && goes_on; k += 2) goes_on = curve.add(last * k / parts);
  }
  for (const double level : landmarks) {
    for (const double side : {-kNarrowest / 2, 0.0, kNarrowest / 2}) {
      goes_on = goes_on && curve.add(std::clamp(level + side * last, 0.0, last));
    }
  }
  while (goes_on) goes_on = curve.refine();
  return curve.finish();
}

}  // namespace biperp::markets
