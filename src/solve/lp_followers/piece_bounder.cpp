#include "solve/lp_followers/piece_bounder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp {
namespace {

/// A piece's cost is convex in θ. It gets at most 2 to this power of tangents.
constexpr int kMostTangentHalvings = 8;

std::array<double, 2> widened(const ResponsePiece& piece) {
  return {piece.range[0] - piece.uncertainty, piece.range[1] + piece.uncertainty};
}

}  // namespace

PieceBounder::PieceBounder(const PluginContext& plugin_context, const std::vector<int>& variables,
                           const SparseVector& direction, const std::vector<bool>& is_shared)
    : faces_(plugin_context.problem.relaxation, variables, plugin_context.context),
      theta_(faces_.add_row(direction)) {
  std::vector<double> costs = faces_.lp().problem().cost;
  for (int column = 0; column < count(costs); ++column) {
    if (is_shared[variables[column]]) costs[column] = 0;
  }
  faces_.lp().set_cost(std::move(costs));
}

bool PieceBounder::add_segments(const ResponsePiece& piece, Piecewise& cost) {
  faces_.keep_to(piece.literals);
  const auto [from, to] = piece.range;
  const std::optional<Tangent> left = piece.uncertainty == 0 ? tangent_at(from) : std::nullopt;
  if (const std::optional<Tangent> right = left ? tangent_at(to) : std::nullopt) {
    add_between(*left, *right, kMostTangentHalvings, cost);
    return true;
  }
  const lp::LpStatus status = solve(widened(piece), kInfinity);
  if (status == lp::LpStatus::optimal) {
    cost.push_back({widened(piece), {faces_.lp().bound(), faces_.lp().bound()}});
  }
  return status == lp::LpStatus::optimal || status == lp::LpStatus::infeasible;
}

bool PieceBounder::improve(const ResponsePiece& piece, double& bound, std::vector<double>& values) {
  faces_.keep_to(piece.literals);
  const lp::LpStatus status = solve(widened(piece), bound);
  if (status == lp::LpStatus::optimal) {
    bound = faces_.lp().bound();
    values = faces_.lp().values();
  }
  return status != lp::LpStatus::failed && status != lp::LpStatus::unbounded;
}

lp::LpStatus PieceBounder::solve(std::array<double, 2> range, double cutoff) {
  faces_.lp().set_bounds(theta_, range[0], range[1]);
  return faces_.solve(cutoff);
}

std::optional<PieceBounder::Tangent> PieceBounder::tangent_at(double theta) {
  if (solve({theta, theta}, kInfinity) != lp::LpStatus::optimal) return std::nullopt;
  return Tangent{theta, faces_.lp().bound(), faces_.lp().certificate().reduced_cost(theta_)};
}

void PieceBounder::add_between(const Tangent& left, const Tangent& right, int halvings, Piecewise& cost) {
  const double allowed =
      tolerance::relative(tolerance::kCancellation, std::abs(left.value) + std::abs(right.value));
  for (const auto& [line, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (other->value - line->value_at(other->at) > allowed) continue;
    return cost.push_back({{left.at, right.at}, {line->value_at(left.at), line->value_at(right.at)}});
  }
  const double theta = std::clamp(
      left.at + (left.value - right.value_at(left.at)) / (right.slope - left.slope), left.at, right.at);
  const std::optional<Tangent> middle = halvings > 0 ? tangent_at(theta) : std::nullopt;
  if (middle) {
    add_between(left, *middle, halvings - 1, cost);
    add_between(*middle, right, halvings - 1, cost);
    return;
  }
  cost.push_back({{left.at, theta}, {left.value, left.value_at(theta)}});
  cost.push_back({{theta, right.at}, {right.value_at(theta), right.value}});
}

}  // namespace biperp
