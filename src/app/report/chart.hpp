// This draws a line chart as HTML with inline SVG, which needs no script.
#pragma once

#include <string>
#include <vector>

namespace biperp::report {

/// Lines and dots on two linear axes, which are chosen to hold them all.
class Chart {
 public:
  struct Coordinates {
    double x;
    double y;
  };

  void add_line(const std::string& style_class, std::vector<Coordinates> points) {
    lines_.push_back({style_class, std::move(points)});
  }
  void add_dot(const std::string& style_class, Coordinates point) { dots_.push_back({style_class, {point}}); }

  std::string html(const std::string& x_title) const;

 private:
  struct Mark {
    std::string style_class;
    std::vector<Coordinates> points;
  };

  std::vector<Mark> lines_;
  std::vector<Mark> dots_;
};

}  // namespace biperp::report
