#include "solve/lp_followers/tracing.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "math/util/parallel.hpp"
#include "math/util/partition.hpp"
#include "search/search.hpp"
#include "solve/lp_followers/face_lp.hpp"
#include "solve/lp_followers/piecewise.hpp"
#include "solve/lp_followers/response_trace.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

/// A piece's cost is convex in θ. It gets at most 2 to this power of tangents.
constexpr int kMostTangentHalvings = 8;

/// Blocks with one direction, and the part of the relaxation that only they reach.
struct TracedGroup {
  std::vector<const FollowerBlock*> blocks;
  SparseVector direction;
  std::vector<int> variables;  ///< With the parameters that its rows mention.
  std::array<double, 2> range{};
  Piecewise cost{};
};

/// The leader's LP over one group, with a row for θ.
class GroupLp {
 public:
  /// The costs of the columns that are `shared` with others are left out.
  GroupLp(const PluginContext& plugin_context, const TracedGroup& group, const std::vector<bool>& is_shared)
      : faces_(plugin_context.problem.relaxation, group.variables, plugin_context.context),
        theta_(faces_.add_row(group.direction)) {
    std::vector<double> costs = faces_.lp().problem().cost;
    for (int column = 0; column < count(costs); ++column) {
      if (is_shared[group.variables[column]]) costs[column] = 0;
    }
    faces_.lp().set_cost(std::move(costs));
  }

  /// Appends segments that are nowhere above the piece's cost. Returns false if there are none.
  bool add_segments(const ResponsePiece& piece, Piecewise& cost) {
    faces_.keep_to(piece.literals);
    const auto [from, to] = piece.range;
    const std::optional<Tangent> left = from < to ? tangent_at(from) : std::nullopt;
    if (const std::optional<Tangent> right = left ? tangent_at(to) : std::nullopt) {
      add_between(*left, *right, kMostTangentHalvings, cost);
      return true;
    }
    const lp::LpStatus status = solve(piece.range, kInfinity);
    if (status == lp::LpStatus::optimal)
      cost.push_back({piece.range, {faces_.lp().bound(), faces_.lp().bound()}});
    return status == lp::LpStatus::optimal || status == lp::LpStatus::infeasible;
  }

  /// For a group that is the whole problem. Returns false if the piece has no bound.
  bool improve(const ResponsePiece& piece, TracedBound& best) {
    faces_.keep_to(piece.literals);
    const lp::LpStatus status = solve(piece.range, best.bound);
    if (status == lp::LpStatus::optimal) best = {faces_.lp().bound(), faces_.lp().values()};
    return status != lp::LpStatus::failed && status != lp::LpStatus::unbounded;
  }

 private:
  struct Tangent {
    double at;
    double value;
    double slope;

    double value_at(double theta) const { return value + slope * (theta - at); }
  };

  lp::LpStatus solve(std::array<double, 2> range, double cutoff) {
    faces_.lp().set_bounds(theta_, range[0], range[1]);
    return faces_.solve(cutoff);
  }

  std::optional<Tangent> tangent_at(double theta) {
    if (solve({theta, theta}, kInfinity) != lp::LpStatus::optimal) return std::nullopt;
    return Tangent{theta, faces_.lp().bound(), faces_.lp().certificate().reduced_cost(theta_)};
  }

  void add_between(const Tangent& left, const Tangent& right, int halvings, Piecewise& cost) {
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

  FaceLp faces_;
  int theta_;
};

class Tracing {
 public:
  explicit Tracing(const PluginContext& plugin_context)
      : plugin_context_(plugin_context),
        problem_(plugin_context.problem),
        relaxation_(problem_.relaxation),
        reader_(plugin_context),
        is_parameter_(relaxation_.column_count()) {}

  bool find_groups() {
    if (reader_.blocks().empty() || reader_.blocks().size() < plugin_context_.transformed.blocks.size() ||
        !problem_.products.empty() || !problem_.switches.empty() || problem_.pairs.empty() ||
        !std::ranges::equal(relaxation_.lower, relaxation_.upper, std::less_equal())) {
      return false;
    }
    std::vector<SparseVector> directions;
    for (const FollowerBlock* block : reader_.blocks()) {
      std::optional<SparseVector> direction = only_direction(reader_.read({block}));
      if (!direction || direction->empty()) return false;
      for (const Entry& term : *direction) is_parameter_[term.index] = true;
      directions.push_back(std::move(*direction));
    }
    return form_groups(directions);
  }

  std::optional<TracedBound> run(const search::ObjectiveTolerance& tolerance, int threads) {
    if (!find_ranges()) return std::nullopt;
    const auto is_bounded = [](const TracedGroup& group) {
      return std::isfinite(group.range[1] - group.range[0]);
    };
    if (count(groups_) == 1 && !has_choices_outside()) return trace_whole();
    if (!std::ranges::all_of(groups_, is_bounded)) return trace_whole();

    std::atomic<bool> has_failed = false;
    run_in_parallel(count(groups_), threads, plugin_context_.context.stop, [&](int index) {
      if (!has_failed && !trace(groups_[index])) has_failed = true;
    });
    return has_failed ? std::nullopt : solve_master(tolerance, threads);
  }

 private:
  bool form_groups(const std::vector<SparseVector>& directions) {
    const int columns = relaxation_.column_count();
    Partition partition(relaxation_.variable_count());
    for (int row = 0; row < relaxation_.row_count(); ++row) {
      for (const Entry& term : relaxation_.rows[row]) {
        if (!is_parameter_[term.index]) partition.join(columns + row, term.index);
      }
    }
    for (const auto& [first, second] : problem_.pairs) {
      if (first.form.value() < columns && is_parameter_[variable_of(first.form)]) continue;
      partition.join(variable_of(first.form), variable_of(second.form));
    }
    const Program& program = plugin_context_.transformed.program;
    std::map<int, int> group_of;
    for (const FollowerBlock* block : reader_.blocks()) {
      for (const auto* pairs : {&block->kkt->stationarity, &block->kkt->constraints}) {
        for (const PairIndex pair : *pairs) {
          partition.join(program.pairs[pair].column, block->part.columns.front());
          partition.join(variable_of(pair_form(program, pair)), block->part.columns.front());
        }
      }
    }
    for (int index = 0; index < count(directions); ++index) {
      const FollowerBlock* block = reader_.blocks()[index];
      const auto [place, is_new] =
          group_of.try_emplace(partition.find(block->part.columns.front()), count(groups_));
      if (is_new) groups_.push_back({{}, directions[index], {}});
      if (groups_[place->second].direction != directions[index]) return false;
      groups_[place->second].blocks.push_back(block);
    }
    for (int variable = 0; variable < relaxation_.variable_count(); ++variable) {
      const auto place = group_of.find(partition.find(variable));
      (place == group_of.end() ? outside_ : groups_[place->second].variables).push_back(variable);
    }
    for (TracedGroup& group : groups_) add_parameters(group.variables);
    return true;
  }

  void add_parameters(std::vector<int>& variables) const {
    for (int index = 0, own = count(variables); index < own; ++index) {
      const int row = variables[index] - relaxation_.column_count();
      if (row < 0) continue;
      for (const Entry& term : relaxation_.rows[row]) {
        if (is_parameter_[term.index]) variables.push_back(term.index);
      }
    }
    std::ranges::sort(variables);
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  }

  bool is_outside(int variable) const { return std::ranges::binary_search(outside_, variable); }

  bool has_choices_outside() const {
    return std::ranges::any_of(
               outside_, [this](int it) { return it < count(problem_.steps) && problem_.steps[it] > 0; }) ||
           std::ranges::any_of(problem_.pairs,
                               [this](const auto& it) { return is_outside(variable_of(it[1].form)); });
  }

  /// From the columns' bounds, or else by an LP over the leader's own rows.
  bool find_ranges() {
    std::optional<FaceLp> own;
    for (TracedGroup& group : groups_) {
      for (int end = 0; end < 2; ++end) {
        const double sign = end == 0 ? 1 : -1;
        for (const auto& [column, value] : group.direction) {
          group.range[end] += value * (sign * value > 0 ? relaxation_.lower : relaxation_.upper)[column];
        }
        if (std::isfinite(group.range[end])) continue;
        if (!own) own.emplace(relaxation_, outside_, plugin_context_.context);
        std::vector<double> costs(own->lp().problem().column_count());
        for (const auto& [column, value] : group.direction) costs[own->variable_of(column)] = sign * value;
        own->lp().set_cost(std::move(costs));
        if (own->lp().solve(lp::ProofLevel::precise) == lp::LpStatus::optimal)
          group.range[end] = sign * own->lp().bound();
      }
      if (!(group.range[0] <= group.range[1])) return false;
    }
    return true;
  }

  /// With one direction in all, the best piece is the answer.
  std::optional<TracedBound> trace_whole() const {
    TracedGroup whole{reader_.blocks(), groups_.front().direction,
                      std::vector<int>(relaxation_.variable_count())};
    std::iota(whole.variables.begin(), whole.variables.end(), 0);
    const LinearFollower follower = reader_.read(whole.blocks);
    const auto is_alike = [&whole](const TracedGroup& group) { return group.direction == whole.direction; };
    if (!std::ranges::all_of(groups_, is_alike) || !only_direction(follower)) return std::nullopt;
    GroupLp lp(plugin_context_, whole, std::vector<bool>(is_parameter_.size()));
    TracedBound best{kInfinity, {}};
    const bool is_traced =
        trace_response(follower, whole.direction, groups_.front().range, plugin_context_.context,
                       [&](const ResponsePiece& piece) { return lp.improve(piece, best); });
    return is_traced ? std::optional(std::move(best)) : std::nullopt;
  }

  bool trace(TracedGroup& group) const {
    const LinearFollower follower = reader_.read(group.blocks);
    GroupLp lp(plugin_context_, group, is_parameter_);
    return only_direction(follower) &&
           trace_response(follower, group.direction, group.range, plugin_context_.context,
                          [&](const ResponsePiece& piece) { return lp.add_segments(piece, group.cost); });
  }

  /// The variables outside the groups, with their pairs and integers, and a model of each direction's cost.
  std::optional<TracedBound> solve_master(search::ObjectiveTolerance tolerance, int threads) const;

  const PluginContext& plugin_context_;
  const search::Problem& problem_;
  const lp::LinearProgram& relaxation_;
  LinearFollowerReader reader_;
  std::vector<bool> is_parameter_;  ///< By column.
  std::vector<TracedGroup> groups_;
  std::vector<int> outside_;  ///< The relaxation's other variables.
};

std::optional<TracedBound> Tracing::solve_master(search::ObjectiveTolerance tolerance, int threads) const {
  std::map<SparseVector, std::vector<const Piecewise*>> costs;
  for (const TracedGroup& group : groups_) costs[group.direction].push_back(&group.cost);

  search::Problem master;
  std::vector<int> places(relaxation_.variable_count(), -1);
  const auto first_row = std::ranges::lower_bound(outside_, relaxation_.column_count());
  for (const int column : std::span(outside_.begin(), first_row)) {
    places[column] = master.relaxation.add_column(relaxation_.lower[column], relaxation_.upper[column],
                                                  relaxation_.cost[column]);
    master.steps.push_back(problem_.steps[column]);
  }
  const auto renumbered = [&places](SparseVector terms) {
    for (Entry& term : terms) term.index = places[term.index];
    return terms;
  };
  std::vector<std::pair<SparseVector, IncrementalModel>> models;
  double constant = 0;
  for (const auto& [direction, functions] : costs) {
    const Piecewise sum = sum_of(functions);
    if (sum.empty()) return std::nullopt;
    constant += models.emplace_back(renumbered(direction), IncrementalModel(sum, master)).second.constant();
  }
  for (const int row : std::span(first_row, outside_.end())) {
    places[row] = master.relaxation.add_row(renumbered(relaxation_.terms_of(row)), relaxation_.lower[row],
                                            relaxation_.upper[row]);
  }
  for (const auto& [direction, model] : models) model.tie_to(direction, master);
  for (std::array<search::Literal, 2> pair : problem_.pairs) {
    for (search::Literal& side : pair) side.form = search::form_of(places[variable_of(side.form)]);
    if (pair[0].form.value() >= 0 && pair[1].form.value() >= 0) master.pairs.push_back(pair);
  }

  // The breakpoints are rounded, so the master must not tell its points apart by their last digits. The rest
  // of the gap is left for the point that the search finds.
  tolerance.gap /= 2;
  tolerance.offset += constant;
  search::SearchSettings settings;
  settings.objective_tolerance = tolerance;
  settings.confirms_points = false;
  settings.techniques = settings.techniques.without(Technique::propagation);
  constexpr int kNodesAlone = 100;
  const search::SearchResult result = search::Search(master, plugin_context_.context, settings)
                                          .run({.threads = threads, .nodes_alone = kNodesAlone});
  if (result.point.base.empty() || !std::isfinite(result.bound)) return std::nullopt;
  TracedBound best{result.bound + constant, std::vector<double>(relaxation_.column_count())};
  for (const int column : std::span(outside_.begin(), first_row))
    best.choice[column] = result.point.base[places[column]];
  return best;
}

}  // namespace

std::optional<TracedBound> bound_by_tracing(const PluginContext& plugin_context,
                                            const search::ObjectiveTolerance& tolerance, int threads) {
  Tracing tracing(plugin_context);
  return tracing.find_groups() ? tracing.run(tolerance, threads) : std::nullopt;
}

}  // namespace biperp
