#include "solve/lp_followers/road_network.hpp"

#include <algorithm>
#include <cmath>

namespace biperp {
namespace {

/// The factors for the rows that give each column opposite entries, if there are such, and the rows are
/// connected.
std::optional<std::vector<double>> conserving_factors(const lp::LinearProgram& program,
                                                      const std::vector<SparseVector>& columns) {
  std::vector<double> factors(program.row_count());
  std::vector<int> reached{0};
  factors[0] = 1;
  for (int next = 0; next < count(reached); ++next) {
    const int row = reached[next];
    for (const auto& [column, value] : program.rows[row]) {
      for (const auto& [other, entry] : columns[column]) {
        if (other == row) continue;
        const double factor = -factors[row] * value / entry;
        if (factors[other] == 0) {
          factors[other] = factor;
          reached.push_back(other);
        }
        if (!(std::abs(factors[other] - factor) <= tolerance::kLastDigits * std::abs(factor))) {
          return std::nullopt;
        }
      }
    }
  }
  return count(reached) == program.row_count() ? std::optional(factors) : std::nullopt;
}

/// Returns false unless every toll is bounded below, and can only add to a cost that is not negative.
bool add_tolls(const LinearFollower& follower, const lp::LinearProgram& relaxation, RoadNetwork& network) {
  for (const LinearFollower::Parameter& parameter : follower.parameters) {
    const double lower = relaxation.lower[parameter.column];
    const double upper = relaxation.upper[parameter.column];
    for (const auto& [variable, rate] : parameter.costs) {
      if (rate < 0 || std::isinf(lower) || lower > upper) return false;
      RoadNetwork::Arc& arc = network.arcs[variable];
      arc.cost += rate / arc.unit * lower;
      if (lower == upper) continue;
      arc.toll.push_back({parameter.column, rate / arc.unit});
      arc.highest_toll += rate / arc.unit * (upper - lower);
    }
  }
  return std::ranges::all_of(network.arcs, [](const RoadNetwork::Arc& arc) { return arc.cost >= 0; });
}

/// The last node is that of the row that was left out, which balances the others.
bool add_trips(std::vector<double> supplies, RoadNetwork& network) {
  double size = 0;
  for (int node = 0; node + 1 < network.nodes; ++node) {
    supplies.back() -= supplies[node];
    size += std::abs(supplies[node]);
  }
  if (std::abs(supplies.back()) <= tolerance::kBackward * size) supplies.back() = 0;
  const SparseVector ends = to_sparse(supplies);
  const auto origins = std::ranges::count_if(ends, [](const Entry& end) { return end.value > 0; });
  if (origins != 1 && origins != count(ends) - 1) return false;
  const int hub = std::ranges::find_if(ends, [origins](const Entry& end) {
                    return (end.value > 0) == (origins == 1);
                  })->index;
  for (const auto& [node, supply] : ends) {
    if (node != hub) {
      network.trips.push_back(supply > 0 ? RoadNetwork::Trip{node, hub, supply}
                                         : RoadNetwork::Trip{hub, node, -supply});
    }
  }
  return true;
}

}  // namespace

std::optional<RoadNetwork> as_road_network(const LinearFollower& follower,
                                           const lp::LinearProgram& relaxation) {
  const lp::LinearProgram& program = follower.program;
  if (follower.has_parameters_in_rows() || follower.has_leeway() || program.rows.empty()) return std::nullopt;
  std::vector<SparseVector> columns(program.column_count());
  for (int row = 0; row < program.row_count(); ++row) {
    if (program.lower[count(columns) + row] != program.upper[count(columns) + row]) return std::nullopt;
    for (const auto& [column, value] : program.rows[row]) columns[column].push_back({row, value});
  }
  for (int column = 0; column < count(columns); ++column) {
    if (columns[column].empty() || count(columns[column]) > 2 || program.lower[column] != 0 ||
        program.upper[column] < kInfinity) {
      return std::nullopt;
    }
  }
  const std::optional<std::vector<double>> factors = conserving_factors(program, columns);
  if (!factors) return std::nullopt;

  RoadNetwork network{program.row_count() + 1, {}, {}};
  for (int column = 0; column < count(columns); ++column) {
    RoadNetwork::Arc arc{program.row_count(), program.row_count(), 0, column, 0};
    for (const auto& [row, value] : columns[column]) {
      ((*factors)[row] * value > 0 ? arc.tail : arc.head) = row;
      arc.unit = std::abs((*factors)[row] * value);
    }
    arc.cost = program.cost[column] / arc.unit;
    network.arcs.push_back(std::move(arc));
  }
  std::vector<double> supplies(network.nodes);
  for (int row = 0; row < program.row_count(); ++row) {
    supplies[row] = (*factors)[row] * program.lower[count(columns) + row];
  }
  if (!add_tolls(follower, relaxation, network) || !add_trips(std::move(supplies), network)) {
    return std::nullopt;
  }
  return network;
}

}  // namespace biperp
