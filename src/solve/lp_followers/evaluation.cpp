#include "solve/lp_followers/evaluation.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "solve/relaxation.hpp"

namespace biperp {

Evaluator::Evaluator(const PluginContext& plugin_context, LinearFollower follower)
    : plugin_context_(plugin_context),
      follower_(std::move(follower)),
      moves_costs_(follower_.has_parameters_in_costs()),
      response_(follower_, plugin_context.context) {}

std::optional<FollowerOptimum> Evaluator::respond(const std::vector<double>& choice) {
  const Program& program = plugin_context_.transformed.program;
  parameters_.clear();
  for (const LinearFollower::Parameter& parameter : follower_.parameters) {
    if (parameter.column < 0) {
      parameters_.push_back(leeway_at(program, program.pairs[parameter.pair], choice));
      continue;
    }
    const auto [lower, upper] = plugin_context_.transformed.ranges[parameter.column];
    const double value = std::max(lower, std::min(choice[parameter.column], upper));
    const double step = program.columns[parameter.column].step;
    parameters_.push_back(step > 0 ? step * std::round(value / step) : value);
  }
  return response_.solve(parameters_) == lp::LpStatus::optimal ? response_.confirm() : std::nullopt;
}

Evaluator::Region Evaluator::fixings(bool of_integers_only) const {
  const search::Problem& problem = plugin_context_.problem;
  std::vector<double> lower = problem.relaxation.lower;
  std::vector<double> upper = problem.relaxation.upper;
  Region literals;
  for (int index = 0; index < count(parameters_); ++index) {
    const int column = follower_.parameters[index].column;
    if (column < 0 || (of_integers_only && problem.steps[column] == 0)) continue;
    lower[column] = upper[column] = parameters_[index];
    literals.push_back(search::at_least(search::form_of(column), parameters_[index]));
    literals.push_back(search::at_most(search::form_of(column), parameters_[index]));
  }
  add_switch_literals(problem, lower, upper, literals);
  return literals;
}

// A degenerate pair takes the side that leaves the leader more room: costs can move while a bound stays
// tight, and right-hand sides while a multiplier stays zero.
Evaluator::Region Evaluator::piece_of(const FollowerOptimum& optimum) const {
  Region piece = fixings(true);
  for (int index = 0; index < count(follower_.sides); ++index) {
    const bool is_tight = optimum.slacks[index] == Magnitude::zero &&
                          (moves_costs_ || optimum.multipliers[index] != Magnitude::zero);
    piece.push_back(is_tight ? follower_.sides[index].is_tight : follower_.sides[index].has_no_multiplier);
  }
  return piece;
}

Evaluator::Region Evaluator::piece_of(const std::vector<double>& values) const {
  const auto miss = [&values](const search::Literal& literal) {
    return std::max(tolerance::kCancellation,
                    literal.side() * (literal.value - values[variable_of(literal.form)]));
  };
  Region piece = fixings(true);
  for (const LinearFollower::Side& side : follower_.sides) {
    const double lead = miss(side.has_no_multiplier) - miss(side.is_tight);
    piece.push_back(lead > 0 || (lead == 0 && moves_costs_) ? side.is_tight : side.has_no_multiplier);
  }
  return piece;
}

lp::LpStatus Evaluator::solve_over(const Region& region) {
  if (!faces_) faces_.emplace(plugin_context_.problem.relaxation, plugin_context_.context);
  faces_->keep_to(region);
  return faces_->solve();
}

std::optional<Evaluator::Region> Evaluator::any_piece(const std::vector<double>& choice, bool fixes_choice) {
  const std::optional<FollowerOptimum> optimum = respond(choice);
  if (!optimum) return std::nullopt;
  Region piece = piece_of(*optimum);
  if (fixes_choice) std::ranges::copy(fixings(false), std::back_inserter(piece));
  return piece;
}

// The leader's own rows may allow none of these responses, and yet others on the same piece.
Evaluator::Region Evaluator::best_piece_for(const FollowerOptimum& optimum) {
  Region faces = fixings(false);
  optimum.add_faces(follower_, faces);
  return solve_over(faces) == lp::LpStatus::optimal ? piece_of(faces_->lp().values()) : piece_of(optimum);
}

std::optional<Evaluator::Region> Evaluator::best_response(const std::vector<double>& choice) {
  const std::optional<FollowerOptimum> optimum = respond(choice);
  return optimum ? std::optional(best_piece_for(*optimum)) : std::nullopt;
}

std::optional<Evaluator::Region> Evaluator::best_piece(const std::vector<double>& choice, int turns,
                                                       double to_beat) {
  std::optional<Region> best;
  double value = kInfinity;
  for (int turn = 0; turn < turns; ++turn) {
    const std::optional<FollowerOptimum> optimum = respond(turn == 0 ? choice : faces_->lp().values());
    if (!optimum) break;
    Region piece = best_piece_for(*optimum);
    lp::LpStatus status = solve_over(piece);
    if (status == lp::LpStatus::infeasible) status = solve_over(piece = piece_of(*optimum));
    if (status == lp::LpStatus::unbounded) return piece;
    if (status != lp::LpStatus::optimal) break;
    const double reached = faces_->lp().bound();
    if (reached + tolerance::relative(tolerance::kZero, reached) >= value) break;
    value = reached;
    best = std::move(piece);
  }
  return value + tolerance::relative(tolerance::kTie, value) < to_beat ? best : std::nullopt;
}

}  // namespace biperp
