#include "solve/lp_followers/piecewise.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/stop.hpp"

namespace biperp {
namespace {

/// The least of the segments that hold all of a range, at its two ends. `first` passes those to its left.
std::array<double, 2> least_at_ends(const Piecewise& function, std::array<double, 2> range, int& first) {
  while (first < count(function) && function[first].at[1] < range[0]) ++first;
  std::array<double, 2> least{kInfinity, kInfinity};
  for (int index = first; index < count(function) && function[index].at[0] <= range[0]; ++index) {
    if (function[index].at[1] < range[1]) continue;
    for (int end = 0; end < 2; ++end) least[end] = std::min(least[end], function[index].value_at(range[end]));
  }
  return least;
}

struct Corner {
  double at;
  double value;
};

/// The path through the segments' ends. At a jump it goes by the lowest of the values there.
/// Ends that an LP cannot tell apart are taken together, which moves them a little.
std::vector<Corner> corners_of(const Piecewise& function, double& furthest_move) {
  std::vector<Corner> all;
  for (const Segment& segment : function) {
    for (int end = 0; end < 2; ++end) all.push_back({segment.at[end], segment.value[end]});
  }
  std::vector<Corner> path;
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(
        first, all.end(), [&](const Corner& it) { return it.at - first->at > tolerance::kFeasible / 2; });
    const Corner lowest = *std::ranges::min_element(first, end, {}, &Corner::value);
    const auto is_higher = [&lowest](const Corner& it) {
      return it.value > lowest.value + tolerance::relative(tolerance::kCancellation, lowest.value);
    };
    if (first != all.begin() && is_higher(*first)) path.push_back({lowest.at, first->value});
    path.push_back(lowest);
    if (end != all.end() && is_higher(end[-1])) path.push_back({lowest.at, end[-1].value});
    furthest_move = std::max({furthest_move, lowest.at - first->at, end[-1].at - lowest.at});
    first = end;
  }
  return path;
}

}  // namespace

double Segment::value_at(double theta) const {
  if (value[0] == value[1] || at[0] == at[1]) return std::min(value[0], value[1]);
  const double share = (theta - at[0]) / (at[1] - at[0]);
  return (1 - share) * value[0] + share * value[1];
}

// The least of some lines is concave, so its chord lies below it.
Piecewise sum_of(const std::vector<const Piecewise*>& functions) {
  std::vector<double> ends;
  for (const Piecewise* function : functions) {
    for (const Segment& segment : *function) ends.insert(ends.end(), segment.at.begin(), segment.at.end());
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  Piecewise sum;
  for (int index = 0; index + 1 < 2 * count(ends); ++index) {
    sum.push_back({{ends[index / 2], ends[(index + 1) / 2]}, {0, 0}});
  }
  for (const Piecewise* function : functions) {
    Stop::poll();
    Piecewise sorted = *function;
    std::ranges::stable_sort(sorted, {}, [](const Segment& it) { return it.at[0]; });
    int first = 0;
    for (Segment& segment : sum) {
      const std::array<double, 2> least = least_at_ends(sorted, segment.at, first);
      segment.value = {segment.value[0] + least[0], segment.value[1] + least[1]};
    }
  }
  std::erase_if(sum, [](const Segment& segment) { return segment.value[0] == kInfinity; });
  return sum;
}

void add_to_objective(const Piecewise& function, SparseVector argument, MasterProblem& master) {
  double slack = 0;
  const std::vector<Corner> path = corners_of(function, slack);
  master.add_constant(path.front().value);
  for (int index = 1; index < count(path); ++index) {
    const int edge = master.add_column(0, 1, path[index].value - path[index - 1].value);
    argument.push_back({edge, path[index - 1].at - path[index].at});
    if (index == 1) continue;
    master.add_row({{edge - 1, 1}, {edge, -1}}, 0, kInfinity);
    master.add_pair(search::at_most(search::form_of(edge), 0),
                    search::at_least(search::form_of(edge - 1), 1));
  }
  // A narrow edge would magnify any error in the corners' places until the LP took it for an infeasibility.
  slack += tolerance::kBackward * (std::abs(path.front().at) + std::abs(path.back().at));
  master.add_row(std::move(argument), path.front().at - slack, path.front().at + slack);
}

}  // namespace biperp
