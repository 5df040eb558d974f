#include "math/parametric/critical_region_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <unordered_set>

#include "math/parametric/region_bounder.hpp"
#include "math/util/parallel.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::parametric {
namespace {

using Changes = std::vector<std::pair<int, lcp::State>>;

/// Where an edge is crossed. It is no simple fraction, so that it seldom meets another cell's corner.
constexpr double kOffCentre = 0.4371;

constexpr int kMostCrossingsPerCell = 50;

bool are_apart(const ParametricValue& first, const ParametricValue& second,
               double distance = tolerance::kFeasible) {
  const ParametricValue step = lcp::add_multiple(second, -1, first);
  return std::abs(step[1]) + std::abs(step[2]) > distance * lcp::size_at({0, 1, 1}, first);
}

/// Visits the cells depth first, across their edges.
class Mapper {
 public:
  Mapper(const ParametricProblem& task, const SolveContext& context, const ParametricValue& start)
      : pivoter_(task.problem, *context.kernels, context.stop), bounder_(task, pivoter_, context) {
    if (!pivoter_.solve(start)) throw lcp::Breakdown();
    pattern_ = pivoter_.pattern();
    pivoter_.take_changes();
    CriticalRegionMap::Cell& first = map_.cells.emplace_back(CriticalRegionMap::Cell{-1, {}});
    for (int pair = 0; pair < count(pattern_); ++pair) {
      first.changes.emplace_back(pair, pattern_[pair]);
      signature_ ^= signature(pair, pattern_[pair]);
    }
    path_.push_back({0, {}});
  }

  /// Goes to the last change of basis along the first parameter, and returns a value beyond it. If the
  /// solutions go on from there, they get a region.
  double reach_end(ParametricValue& place, double direction) {
    if (!pivoter_.follow(place, {0, direction}, kInfinity)) return place[1];
    const double end = place[1] + direction * lcp::size_at({0, 1}, place);
    enter();
    pivoter_.basis().certify(pattern_, place);
    Region& tail = map_.regions.emplace_back(Region{-kInfinity, path_.back().cell, {}, {}});
    tail.box[0] = direction > 0 ? std::array{end, kInfinity} : std::array{-kInfinity, end};
    std::vector<int> all(pivoter_.slacks().size());
    std::iota(all.begin(), all.end(), 0);
    for (const int index : bounder_.zero_slacks({1, end}, all)) {
      tail.open_pairs.push_back(pivoter_.slacks()[index].pair);
    }
    return end;
  }

  /// The pivoter must solve `start`.
  CriticalRegionMap map(const Polygon& area, ParametricValue start) {
    const ParametricValue inner = between(area.centre(), area.corners().front().place, kOffCentre / 100);
    const ParametricValue direction = lcp::add_multiple(inner, -1, start);
    pivoter_.follow(start, direction, 1);
    enter();
    // A first cell without area would have no edges to leave by.
    if (survey(area, start) < 3) throw lcp::Breakdown();
    for (std::size_t crossings = 0; !edges_.empty(); ++crossings) {
      if (crossings > kMostCrossingsPerCell * surveyed_.size()) throw lcp::Breakdown();
      const Edge edge = edges_.back();
      edges_.pop_back();
      if (!surveyed_.contains(edge.likely_neighbour)) cross(edge, area);
    }
    return std::move(map_);
  }

 private:
  struct Edge {
    int depth;  ///< Of its cell in the path.
    ParametricValue from;
    ParametricValue to;
    int slack;  ///< It is zero along the edge.

    /// The signature with the edge's pair switched. If that is a cell, it lies along the whole edge.
    std::uint64_t likely_neighbour;
  };
  struct Step {
    int cell;
    Changes undo;
  };

  void set_state(int pair, lcp::State state) {
    signature_ ^= signature(pair, pattern_[pair]) ^ signature(pair, state);
    pattern_[pair] = state;
  }

  /// Adds the pivoter's pattern to the path.
  void enter() {
    CriticalRegionMap::Cell& cell = map_.cells.emplace_back(CriticalRegionMap::Cell{path_.back().cell, {}});
    Step& step = path_.emplace_back(Step{count(map_.cells) - 1, {}});
    for (const int pair : pivoter_.take_changes()) {
      step.undo.emplace_back(pair, pattern_[pair]);
      set_state(pair, pivoter_.pattern()[pair]);
      cell.changes.emplace_back(pair, pattern_[pair]);
    }
  }

  void return_to(int depth) {
    std::vector<int> pairs = pivoter_.take_changes();
    for (; count(path_) > depth; path_.pop_back()) {
      for (const auto& [pair, state] : path_.back().undo) {
        set_state(pair, state);
        pairs.push_back(pair);
      }
    }
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    pivoter_.adopt(pattern_, pairs);
    pivoter_.take_changes();
  }

  /// Finds the present cell's shape, regions and edges. Returns the number of its edges that have a length.
  int survey(Polygon shape, const ParametricValue& inside) {
    surveyed_.insert(signature_);
    pivoter_.basis().certify(pattern_, inside);
    const std::vector<lcp::Slack>& slacks = pivoter_.slacks();
    const auto is_far = [&](int index) {
      const double margin = pivoter_.basis().margin(slacks[index].variable, shape.far_corner());
      return shape.is_clearly_positive(pivoter_.function(slacks[index]), margin);
    };
    std::vector<int> near;
    for (int index = 0; index < count(slacks); ++index) {
      if (slacks[index].sign == 0 || is_far(index)) continue;
      shape.clip(pivoter_.function(slacks[index]), index);
      near.push_back(index);
    }
    if (shape.corners().empty()) throw lcp::Breakdown();
    std::erase_if(near, is_far);
    bounder_.add_regions(path_.back().cell, shape, near, signature_, map_.regions);

    int edges = 0;
    for (int corner = 0; corner < count(shape.corners()); ++corner) {
      const auto& [from, label] = shape.corners()[corner];
      const ParametricValue& to = shape.after(corner).place;
      if (!are_apart(from, to) || is_part_of_corner(from, to, near)) continue;
      ++edges;
      if (label == Polygon::kBorder) continue;
      const lcp::Slack& slack = slacks[label];
      edges_.push_back(
          {count(path_), from, to, label,
           signature_ ^ signature(slack.pair, pattern_[slack.pair]) ^ signature(slack.pair, slack.next)});
    }
    return edges;
  }

  /// Where many edges meet, rounding error splits the corner into short ones, along which several slacks are
  /// zero. The RegionBounder takes those slacks together, so nothing new lies across them.
  bool is_part_of_corner(const ParametricValue& from, const ParametricValue& to,
                         const std::vector<int>& near) const {
    return !are_apart(from, to, tolerance::kZero) &&
           count(bounder_.zero_slacks(to, bounder_.zero_slacks(from, near))) > 1;
  }

  void cross(const Edge& edge, const Polygon& area) {
    return_to(edge.depth);
    ParametricValue place = between(edge.from, edge.to, kOffCentre);
    pivoter_.basis().keep_accurate(pattern_, place);
    // The way back to this basis has left other rounding errors in it, so the place is put on the edge again.
    const ParametricValue function = pivoter_.function(pivoter_.slacks()[edge.slack]);
    const double length = std::hypot(function[1], function[2]);
    const ParametricValue outward{0, -function[1] / length, -function[2] / length};
    place = lcp::add_multiple(place, lcp::dot(function, place) / length, outward);
    const std::uint64_t before = signature_;
    // The parameters that have a solution form a convex set, so if it ends here it ends along the whole edge.
    if (!pivoter_.cross(place, outward)) return;
    enter();
    if (signature_ == before) throw lcp::Breakdown();
    if (signature_ != edge.likely_neighbour) keep_uncovered(edge, place);
    if (!surveyed_.contains(signature_)) survey(area, place);
  }

  /// Past a jump or a tie, the next cell may touch only a part of the edge.
  void keep_uncovered(const Edge& edge, const ParametricValue& place) {
    for (const ParametricValue& end : {edge.from, edge.to}) {
      double covered = 1;
      for (const lcp::Slack& slack : pivoter_.slacks()) {
        const ParametricValue function = pivoter_.function(slack);
        const double at_end = lcp::dot(function, end);
        const double at_place = std::max(0.0, lcp::dot(function, place));
        if (at_end < -tolerance::kFeasible * lcp::size_at(function, end)) {
          covered = std::min(covered, at_place / (at_place - at_end));
        }
      }
      const ParametricValue start = between(place, end, covered);
      if (are_apart(start, end)) {
        edges_.push_back({edge.depth, start, end, edge.slack, edge.likely_neighbour});
      }
    }
  }

  lcp::Pivoter pivoter_;
  RegionBounder bounder_;
  CriticalRegionMap map_;

  lcp::Pattern pattern_;  ///< These two are of the path's last cell.
  std::uint64_t signature_ = 0;
  std::vector<Step> path_;
  std::vector<Edge> edges_;  ///< Still to be crossed. Each one's cell is on the path.
  std::unordered_set<std::uint64_t> surveyed_;
};

/// One of this many equal sectors of the area around the apex. Their borders lie along no axis.
Polygon sector_of(Polygon area, const ParametricValue& apex, int sector, int sectors) {
  for (const int end : {0, 1}) {
    const double angle = kOffCentre + 2 * std::numbers::pi * ((sector + end) % sectors) / sectors;
    const double side = end == 0 ? 1 : -1;
    ParametricValue inward{0, -side * std::sin(angle), side * std::cos(angle)};
    inward[0] = -lcp::dot(inward, apex);
    area.clip(inward);
  }
  return area;
}

/// Each sector holds the start, and the solutions within it are convex, so it can be mapped by itself.
CriticalRegionMap map_by_sectors(const ParametricProblem& task, const Polygon& area,
                                 const ParametricValue& start, int threads, const SolveContext& context) {
  std::vector<CriticalRegionMap> maps(parts_for(threads));
  run_in_parallel(count(maps), threads, context.stop, [&](int sector, int /*thread*/) {
    const Polygon part = sector_of(area, start, sector, count(maps));
    if (part.corners().empty()) throw lcp::Breakdown();
    maps[sector] = Mapper(task, context, start).map(part, start);
  });
  CriticalRegionMap whole;
  for (CriticalRegionMap& map : maps) {
    const int first = count(whole.cells);
    for (CriticalRegionMap::Cell& cell : map.cells) {
      whole.cells.push_back({cell.parent < 0 ? -1 : first + cell.parent, std::move(cell.changes)});
    }
    for (Region& region : map.regions) whole.regions.emplace_back(std::move(region)).cell += first;
    map = {};
  }
  return whole;
}

}  // namespace

lcp::Pattern CriticalRegionMap::pattern(int cell) const {
  std::vector<int> line;
  for (; cell >= 0; cell = cells[cell].parent) line.push_back(cell);
  lcp::Pattern states(cells.front().changes.size());
  for (; !line.empty(); line.pop_back()) {
    for (const auto& [pair, state] : cells[line.back()].changes) states[pair] = state;
  }
  return states;
}

CriticalRegionMap map_polygon(const ParametricProblem& task, const Polygon& area,
                              const ParametricValue& start, int threads, const SolveContext& context) {
  try {
    if (threads > 1) return map_by_sectors(task, area, start, threads, context);
  } catch (const lcp::Breakdown&) {
    // The start may be on the border of the solutions, so that some sector has none.
  }
  return Mapper(task, context, start).map(area, start);
}

// The line becomes a strip, along a second parameter that nothing depends on.
CriticalRegionMap map_line(const ParametricProblem& task, std::array<double, 2> range, double start,
                           const SolveContext& context) {
  ParametricValue place{1, start};
  Mapper mapper(task, context, place);
  if (std::isinf(range[0])) range[0] = mapper.reach_end(place, -1);
  if (std::isinf(range[1])) range[1] = mapper.reach_end(place, 1);
  return mapper.map(Polygon(range, {0, 1 + std::max(-range[0], range[1])}), place);
}

}  // namespace biperp::parametric
