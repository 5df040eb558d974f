#include "solve/parametric_regions.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>

#include "math/parametric/critical_region_map.hpp"
#include "math/parametric/sparse_line.hpp"
#include "solve/bound_tightener.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

using parametric::CriticalRegionMap;
using parametric::ParametricValue;

/// The sides of the polygon around the parameters' range.
constexpr int kSides = 16;

/// Further out, rounding error would hide whole cells near the origin.
constexpr double kWidestRange = 1e6;

/// A plane that has no end is mapped this far from its middle, and the search gets the rest.
constexpr double kReach = 1e3;

parametric::ParametricProblem parametric_problem_of(const TransformedProblem& transformed,
                                                    const std::vector<int>& parameters) {
  const Program& program = transformed.program;
  constexpr int kFixed = -1;
  std::vector<int> places(program.columns.size(), kFixed);
  for (int pair = 0; pair < count(program.pairs); ++pair) places[program.pairs[pair].column] = pair;

  parametric::ParametricProblem task{{}, {}, transformed.weights};
  const auto add_row = [&](const SparseVector& terms, double constant) {
    SparseVector& row = task.problem.rows.emplace_back();
    ParametricValue& offset = task.problem.offsets.emplace_back(ParametricValue{constant});
    for (const auto& [column, value] : terms) {
      if (places[column] != kFixed) {
        row.push_back({places[column], value});
      } else if (column == parameters.front() || column == parameters.back()) {
        offset[column == parameters.front() ? 1 : 2] = value;
      } else {
        offset[0] += value * program.columns[column].lower;
      }
    }
    if (!std::ranges::is_sorted(row)) compress(row);
  };
  for (const Pair& pair : program.pairs) {
    add_row(pair.function.terms, pair.function.constant);
    task.problem.lower.push_back(program.columns[pair.column].lower);
    task.problem.upper.push_back(program.columns[pair.column].upper);
  }
  for (const Row& row : program.rows) {
    add_row(row.terms, 0);
    task.row_ranges.push_back({row.lower, row.upper});
  }
  const Objective& objective = program.objectives[kLeader];
  add_row(scaled(objective.linear.terms, objective.sign()), 0);
  return task;
}

std::optional<CriticalRegionMap> map_one(const TransformedProblem& transformed,
                                         const parametric::ParametricProblem& task, int x,
                                         const SolveContext& context) {
  std::array<double, 2> range = transformed.ranges[x];
  if (range[0] < -kWidestRange) range[0] = -kInfinity;
  if (range[1] > kWidestRange) range[1] = kInfinity;
  const double start = std::clamp(0.0, range[0], range[1]);
  if (std::optional<CriticalRegionMap> map = map_sparse_line(task, range, start)) return map;
  return map_line(task, range, start, context);
}

/// Where the relaxation lets two parameters go.
struct Outline {
  std::vector<ParametricValue> sides;  ///< None is negative there.
  ParametricValue inside{};            ///< The mean of the extreme points, or zero if there are none.
};

Outline outline_of(const TransformedProblem& transformed, const std::vector<int>& x,
                   const std::vector<search::Node>& nodes, double greatest_cost,
                   const SolveContext& context) {
  Outline outline;
  // Around the circle, so that each LP starts near its optimum. Rounding keeps the axes' zeros exact.
  for (int side = 0; side < kSides; ++side) {
    const double angle = 2 * std::numbers::pi * side / kSides;
    outline.sides.push_back(
        {-kInfinity, std::round(10 * std::cos(angle)) / 10, std::round(10 * std::sin(angle)) / 10});
  }
  BoundTightener tightener(transformed.bare_problem().relaxation, greatest_cost, context);
  ParametricValue sum{};
  for (const search::Node& node : nodes) {
    tightener.keep_to(node.literals);
    for (ParametricValue& side : outline.sides) {
      const double least = tightener.least({{x[0], side[1]}, {x[1], side[2]}});
      side[0] = std::max(side[0], -least);
      if (std::abs(least) < kWidestRange) {
        sum = lcp::add_multiple(sum, 1, {1, tightener.point()[x[0]], tightener.point()[x[1]]});
      }
    }
  }
  std::erase_if(outline.sides,
                [](const ParametricValue& side) { return !(std::abs(side[0]) < kWidestRange); });
  if (sum[0] > 0) outline.inside = {1, sum[1] / sum[0], sum[2] / sum[0]};
  return outline;
}

std::optional<CriticalRegionMap> map_two(const TransformedProblem& transformed,
                                         const parametric::ParametricProblem& task, const std::vector<int>& x,
                                         const std::vector<search::Node>& nodes, int threads,
                                         const SolveContext& context) {
  const auto [sides, inside] = outline_of(transformed, x, nodes, task.cutoff, context);
  if (inside[0] == 0) return std::nullopt;
  const double reach = kReach + 2 * std::max(std::abs(inside[1]), std::abs(inside[2]));
  const auto window = [&](int k) {
    return std::array{std::max(-reach, transformed.ranges[x[k]][0]),
                      std::min(reach, transformed.ranges[x[k]][1])};
  };
  parametric::Polygon area(window(0), window(1));
  for (const ParametricValue& side : sides) area.clip(side);
  if (area.corners().empty()) return std::nullopt;
  CriticalRegionMap map = map_polygon(task, area, inside, threads, context);

  std::vector<int> all_pairs(task.problem.size());
  std::iota(all_pairs.begin(), all_pairs.end(), 0);
  for (int k = 0; k < 2; ++k) {
    for (const int end : {0, 1}) {
      ParametricValue inward{};
      inward[1 + k] = end == 0 ? 1 : -1;
      if (area.least(inward) > -reach / 2) continue;
      constexpr std::array kAnywhere{-kInfinity, kInfinity};
      parametric::Region beyond{
          .bound = -kInfinity, .cell = 0, .open_pairs = all_pairs, .box = {kAnywhere, kAnywhere}};
      beyond.box[k][1 - end] = -inward[1 + k] * reach;
      map.regions.push_back(std::move(beyond));
    }
  }
  return map;
}

std::vector<search::Literal> literals_of(const Program& program, const std::vector<int>& parameters,
                                         const CriticalRegionMap& map, const parametric::Region& region) {
  std::vector<search::Literal> literals;
  const lcp::Pattern pattern = map.pattern(region.cell);
  for (int pair = 0; pair < count(pattern); ++pair) {
    if (!std::ranges::binary_search(region.open_pairs, pair)) {
      add_state(program, PairIndex(pair), pattern[pair], literals);
    }
  }
  // A whole pattern keeps to its cell by itself.
  if (region.open_pairs.empty() && std::isfinite(region.bound)) return literals;
  for (int k = 0; k < count(parameters); ++k) {
    const auto [lower, upper] = region.box[k];
    const auto margin = [](double end) { return tolerance::around(100 * tolerance::kZero, end); };
    if (std::isfinite(lower)) {
      literals.push_back(search::at_least(search::form_of(parameters[k]), lower - margin(lower)));
    }
    if (std::isfinite(upper)) {
      literals.push_back(search::at_most(search::form_of(parameters[k]), upper + margin(upper)));
    }
  }
  return literals;
}

}  // namespace

std::vector<int> few_parameters(const TransformedProblem& transformed) {
  const Program& program = transformed.program;
  if (!program.product_columns.empty()) return {};
  const std::vector<int> pairs_of = program.pair_counts();
  for (const Pair& pair : program.pairs) {
    const Column& column = program.columns[pair.column];
    const double width = column.upper - column.lower;
    const bool is_nearly_fixed = width > 0 && width < 100 * tolerance::around(tolerance::kZero, column.lower);
    if (pairs_of[pair.column] > 1 || pair.has_leeway() || width < 0 || is_nearly_fixed) return {};
  }
  std::vector<int> parameters;
  for (int column = 0; column < count(pairs_of); ++column) {
    const bool is_fixed = program.columns[column].lower == program.columns[column].upper;
    if (pairs_of[column] == 0 && !is_fixed) parameters.push_back(column);
  }
  const bool is_few = !program.pairs.empty() && count(parameters) <= 2;
  return is_few && lcp::factor_symmetric_part(transformed.weighted_matrix()) ? parameters
                                                                             : std::vector<int>();
}

std::optional<search::InitialNodes> parametric_regions(const TransformedProblem& transformed,
                                                       const std::vector<int>& parameters,
                                                       const std::vector<search::Node>& nodes,
                                                       double greatest_cost, int threads,
                                                       const SolveContext& context) {
  parametric::ParametricProblem task = parametric_problem_of(transformed, parameters);
  task.cutoff = greatest_cost;
  std::optional<CriticalRegionMap> found;
  try {
    found = count(parameters) == 1 ? map_one(transformed, task, parameters[0], context)
                                   : map_two(transformed, task, parameters, nodes, threads, context);
  } catch (const lcp::Breakdown&) {
    return std::nullopt;
  }
  if (!found) return std::nullopt;

  const auto map = std::make_shared<const CriticalRegionMap>(std::move(*found));
  search::InitialNodes initial_nodes{{}, [&transformed, parameters, map](int region) {
                                       return literals_of(transformed.program, parameters, *map,
                                                          map->regions[region]);
                                     }};
  for (const parametric::Region& region : map->regions) initial_nodes.bounds.push_back(region.bound);
  return initial_nodes;
}

}  // namespace biperp
