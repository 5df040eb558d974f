#include "app/report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/report/html.hpp"
#include "math/util/linear.hpp"

namespace biperp::report {
namespace {

class Axis {
 public:
  void include(double value) {
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
  }

  /// Chooses a step of 1, 2 or 5 times a power of ten, and if asked widens the range to whole steps.
  void settle(bool widens) {
    constexpr double kMostSteps = 5;
    constexpr double kFlat = 1e-5;
    const double size = std::max(std::abs(low_), std::abs(high_));
    if (high_ - low_ <= kFlat * size) {
      high_ += size > 0 ? size / 10 : 1;
      low_ -= size / 10;
    }
    const double least = (high_ - low_) / kMostSteps;
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    for (const double multiple : {10, 5, 2, 1}) {
      if (multiple * power >= least) step_ = multiple * power;
    }
    if (!widens) return;
    low_ = step_ * std::floor(low_ / step_ + kFlat);
    high_ = step_ * std::ceil(high_ / step_ - kFlat);
  }

  std::vector<double> ticks() const {
    std::vector<double> values;
    const double first = std::ceil(low_ / step_ - 1e-9);
    for (int k = 0; (first + k) * step_ <= high_ + 1e-9 * step_; ++k) values.push_back((first + k) * step_);
    return values;
  }

  double percent(double value) const { return 100 * (value - low_) / (high_ - low_); }

 private:
  double low_ = kInfinity;
  double high_ = -kInfinity;
  double step_ = 1;
};

}  // namespace

std::string Chart::html(const std::string& x_title) const {
  Axis across;
  Axis up;
  for (const std::vector<Mark>* marks : {&lines_, &dots_}) {
    for (const Mark& mark : *marks) {
      for (const Coordinates& point : mark.points) {
        across.include(point.x);
        up.include(point.y);
      }
    }
  }
  across.include(0);
  across.settle(false);
  up.settle(true);
  const auto top = [&up](double y) { return 100 - up.percent(y); };

  std::string paths;
  std::string labels = fmt::format("<span class=\"axis\">{}</span>", escaped(x_title));
  for (const double y : up.ticks()) {
    paths += fmt::format("<path class=\"grid\" d=\"M0 {:.2f}H100\"/>", top(y));
    labels += fmt::format("<span class=\"y\" style=\"top:{:.2f}%\">{}</span>", top(y), rounded(y));
  }
  for (const double x : across.ticks()) {
    labels +=
        fmt::format("<span class=\"x\" style=\"left:{:.2f}%\">{}</span>", across.percent(x), rounded(x));
  }
  for (const auto& [style_class, points] : lines_) {
    std::string steps;
    for (const Coordinates& point : points) {
      steps +=
          fmt::format("{}{:.2f} {:.2f}", steps.empty() ? "M" : "L", across.percent(point.x), top(point.y));
    }
    if (!steps.empty()) paths += fmt::format("<path class=\"{}\" d=\"{}\"/>\n", style_class, steps);
  }
  for (const auto& [style_class, points] : dots_) {
    labels += fmt::format("<i class=\"{}\" style=\"left:{:.2f}%;top:{:.2f}%\"></i>", style_class,
                          across.percent(points[0].x), top(points[0].y));
  }
  return fmt::format(
      "<div class=\"plot\"><svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\">{}</svg>\n{}</div>\n",
      paths, labels);
}

}  // namespace biperp::report
