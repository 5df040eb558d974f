#include "app/report/progress_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "app/report/prose.hpp"

namespace biperp::report {
namespace {

constexpr double kShortestPause = 0.2;
constexpr double kUsualPause = 1;

/// The pause grows to this share of the time so far, so that a day's log stays short.
constexpr double kPauseShare = 0.2;

std::string shown(const std::optional<double>& value) {
  return value ? fmt::format("{:.8g}", *value + 0.0) : "-";
}

std::string gap(const Progress& progress) {
  if (!progress.objective || !progress.bound) return "-";
  return fmt::format("{:.2f}%", 100 * std::abs(*progress.objective - *progress.bound) /
                                    std::max(1.0, std::abs(*progress.objective)));
}

/// A terminal that has hung up must not end the solve, so a failure is ignored.
void show_line(const std::string& line) { std::fputs((line + "\n").c_str(), stderr); }

void print_line(const auto&... cells) {
  show_line(fmt::format("{:>8} {:>10} {:>9} {:>15} {:>15} {:>9}  {}", cells...));
}

}  // namespace

Options ProgressTable::attach(Options options) {
  options.on_start = [](const Description& description) { show_line(prose(description)); };
  options.on_progress = [this, next = options.on_progress](const Progress& progress) {
    update(progress);
    if (next) next(progress);
  };
  return options;
}

void ProgressTable::update(const Progress& progress) {
  if (!progress.found_by.empty()) found_by_ = progress.found_by;
  const double pause = found_by_.empty() ? std::max(kUsualPause, kPauseShare * last_line_) : kShortestPause;
  if (progress.seconds < last_line_ + pause) return;
  if (!has_heading_) print_line("seconds", "nodes", "open", "bound", "best", "gap", "found by");
  print_line(fmt::format("{:.1f}", progress.seconds), progress.nodes, progress.open_nodes,
             shown(progress.bound), shown(progress.objective), gap(progress), found_by_);
  has_heading_ = true;
  last_line_ = progress.seconds;
  found_by_.clear();
}

void ProgressTable::close() const {
  if (has_heading_) show_line("");
}

}  // namespace biperp::report
