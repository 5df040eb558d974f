// The leader sets two tolls on a small road network. Each is on one link and the costs are whole, so some
// best pair of tolls has only halves, and trying all of those finds it.
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "studies/families.hpp"

namespace biperp::studies {
namespace {

constexpr int kDearestLink = 3;

struct Link {
  int from;
  int to;
  int cost;
  int damage;     ///< To the leader.
  int toll = -1;  ///< Which, if any.
};

struct Roads {
  int nodes;
  std::vector<Link> links;

  /// By node: the cost of the shortest paths, and the least that one of those costs the leader (Bellman and
  /// Ford).
  std::vector<std::pair<double, double>> paths_from(int origin, const std::array<double, 2>& tolls) const {
    std::vector<std::pair<double, double>> best(nodes, {kInfinity, 0});
    best[origin] = {0, 0};
    for (int round = 0; round < nodes; ++round) {
      for (const Link& link : links) {
        const double toll = link.toll < 0 ? 0 : tolls[link.toll];
        best[link.to] = std::min(best[link.to], {best[link.from].first + link.cost + toll,
                                                 best[link.from].second + link.damage - toll});
      }
    }
    return best;
  }
};

/// A ring without tolls leads everywhere.
Roads draw_roads(Data& data) {
  Roads roads{data.between(3, 6), {}};
  const bool minds_damage = data.one_in(3);
  for (int index = 0, links = roads.nodes + data.between(2, 7); index < links; ++index) {
    const int from = index < roads.nodes ? index : data.between(0, roads.nodes - 1);
    const int to = (from + (index < roads.nodes ? 1 : data.between(1, roads.nodes - 1))) % roads.nodes;
    roads.links.push_back({from, to, data.between(1, kDearestLink), minds_damage ? data.between(0, 2) : 0});
  }
  for (int toll = 0; toll < 2; ++toll) roads.links[roads.nodes + toll].toll = toll;
  return roads;
}

/// Adds one group's flows. Returns what they cost the leader.
Expression add_flows(const Roads& roads, const std::vector<double>& supplies,
                     const std::vector<Variable>& tolls, Model& model, Expression& cost,
                     bool leaves_out_a_row) {
  std::vector<Expression> outflows(roads.nodes);
  Expression loss;
  for (const Link& link : roads.links) {
    const Variable flow =
        model.add_variable(Level::follower, "flow" + std::to_string(model.variables().size()), 0, kInfinity);
    const Expression toll = link.toll < 0 ? Expression() : Expression(tolls[link.toll]);
    cost += (link.cost + toll) * flow;
    loss += (link.damage - toll) * flow;
    outflows[link.from] += flow;
    outflows[link.to] -= flow;
  }
  for (int node = leaves_out_a_row ? 1 : 0; node < roads.nodes; ++node) {
    model.add_row(Level::follower, outflows[node] == supplies[node]);
  }
  return loss;
}

}  // namespace

Study toll_study(Data& data) {
  const Roads roads = draw_roads(data);
  const double cap = data.one_of({2, 5, kInfinity});
  const double budget = std::isfinite(cap) && data.one_in(3) ? cap + 1 : kInfinity;
  Model model;
  const std::vector tolls{model.add_variable(Level::leader, "toll0", 0, cap),
                          model.add_variable(Level::leader, "toll1", 0, cap)};
  if (std::isfinite(budget)) model.add_row(Level::leader, tolls[0] + tolls[1] <= budget);

  Expression cost;
  Expression loss;
  std::vector<std::pair<int, std::vector<double>>> groups;
  for (int group = data.between(1, 4); group > 0; --group) {
    auto& [origin, supplies] = groups.emplace_back(data.between(0, roads.nodes - 1), roads.nodes);
    for (int trip = data.between(1, 2); trip > 0; --trip) {
      const double volume = data.between(1, 9) * data.one_of({1, 100, 1e4});
      supplies[origin] += volume;
      supplies[(origin + data.between(1, roads.nodes - 1)) % roads.nodes] -= volume;
    }
    loss += add_flows(roads, supplies, tolls, model, cost, data.one_in(2));
  }
  model.minimize(Level::follower, cost);
  model.minimize(Level::leader, loss);

  double best = kInfinity;
  const int halves = static_cast<int>(2 * std::min<double>(cap, kDearestLink * roads.nodes)) + 1;
  for (int choice = 0; choice < halves * halves; ++choice) {
    const int first = choice / halves;
    const int second = choice % halves;
    if (first + second > 2 * budget) continue;
    double total = 0;
    for (const auto& [origin, supplies] : groups) {
      const std::vector<std::pair<double, double>> paths =
          roads.paths_from(origin, {first / 2.0, second / 2.0});
      for (int node = 0; node < roads.nodes; ++node) total -= supplies[node] * paths[node].second;
    }
    best = std::min(best, total);
  }
  return {model.program(), {Status::optimal, best}};
}

}  // namespace biperp::studies
