#include "solve/optimize.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/node/debug_solution.hpp"
#include "solve/known_point.hpp"
#include "solve/presolved_reformulation.hpp"
#include "solve/root_phase.hpp"

namespace biperp {
namespace {

/// Between the leader's objective and the search's, which is scaled, minimised, and has no constant.
struct ObjectiveMap {
  double factor;
  double constant;

  double to_search(double value) const { return (value - constant) / factor; }

  std::optional<double> from_search(double value) const {
    return std::isfinite(value) ? std::optional(factor * value + constant) : std::nullopt;
  }
};

/// Removes what rounding left between a value and the bound or integer that it stands for.
double snapped(double value, const Column& column) {
  if (column.is_integer()) return column.step * std::round(value / column.step);
  for (const double mark : {column.lower, column.upper}) {
    if (std::isfinite(mark) && std::abs(value - mark) <= tolerance::kLastDigits * std::abs(mark)) {
      return mark;
    }
  }
  return value;
}

/// Other threads start after this many times the patience.
constexpr int kPatienceWithOneThread = 16;

class Optimizer {
 public:
  Optimizer(const Reformulation& reformulation, const SolveContext& context, const SolveSettings& settings)
      : context_(context),
        settings_(settings),
        presolved_(reformulation, settings.techniques),
        transformed_(presolved_.reformulation,
                     reformulation.blocks.empty() && settings.techniques.has(Technique::presolve)),
        map_{objective().sign() * transformed_.units.objective, objective().linear.constant} {
    if (settings.known.empty()) return;
    const double value = evaluate(reformulation.program.objectives[kLeader], settings.known);
    known_.emplace(settings.known, map_.to_search(value),
                   std::max(1.0, std::abs(value)) / transformed_.units.objective);
  }

  /// Nothing if the problem is unbounded along a ray that presolve cannot take back.
  std::optional<UncheckedResult> run() {
    search::SearchSettings settings = search_settings();
    if (known_) settings.known = known_->completed(presolved_.reduced, transformed_, settings, context_);
    search::SearchResult result =
        solve_transformed(transformed_, context_, settings, settings_.patience, settings_.hooks);
    if (result.status == Status::infeasible && settings.confirms_points && is_feasible_only_by_tolerance()) {
      settings.confirms_points = false;
      result = solve_transformed(transformed_, context_, settings, settings_.patience, {});
    }
    if (!settings.known.base.empty()) known_->check_bound(result.bound, "the choice of regions or bounds");
    if (result.status == Status::unbounded && !presolved_.reduced.keeps_columns()) return std::nullopt;
    return answer_of(result);
  }

 private:
  const Objective& objective() const { return presolved_.reformulation.program.objectives[kLeader]; }

  /// Rows with rounded data, such as shares of 0.3333333333 that must add up to 1, are meant to be feasible.
  bool is_feasible_only_by_tolerance() const {
    lp::LinearProgram relaxation = transformed_.bare_problem().relaxation;
    std::ranges::fill(relaxation.cost, 0.0);
    for (int variable = 0; variable < relaxation.variable_count(); ++variable) {
      if (relaxation.lower[variable] > relaxation.upper[variable]) return false;
    }
    lp::Solver solver(std::move(relaxation), context_);
    if (solver.solve() != lp::LpStatus::optimal) return false;
    std::vector<double> values = solver.values();
    const lp::LinearProgram& problem = solver.problem();
    return !lp::confirm_point_closely(problem, problem.lower, problem.upper, values) &&
           solver.solve(lp::ProofLevel::precise) == lp::LpStatus::infeasible;
  }

  search::SearchSettings search_settings() {
    search::SearchSettings settings;
    settings.objective_tolerance = {settings_.gap, -map_.to_search(0), 1 / transformed_.units.objective,
                                    settings_.resolution};
    settings.techniques = settings_.techniques;
    settings.confirms_points = settings_.confirms_points;
    settings.threads = settings_.threads;
    settings.nodes_alone = kPatienceWithOneThread * settings_.patience;
    if (settings_.to_beat) settings.ceiling = map_.to_search(*settings_.to_beat);
    if (!settings_.on_progress) return settings;
    settings.observer = [this](const search::SearchResult& state) {
      const bool is_new = state.value < std::exchange(reported_, state.value);
      settings_.on_progress({context_.stop.seconds(), state.nodes, state.open_nodes,
                             map_.from_search(state.bound), map_.from_search(state.value),
                             is_new ? state.found_by : ""});
    };
    return settings;
  }

  UncheckedResult answer_of(const search::SearchResult& result) const {
    const std::vector<double> values = unscaled(result.point.base, true);
    const auto restored = [&](const search::Point& point) {
      return presolved_.reduced.restore(unscaled(point.base, true), values);
    };
    UncheckedResult answer;
    answer.status = result.status;
    // Presolve may have left no column, and then the optimum has no entry.
    if (!result.point.base.empty() || result.status == Status::optimal) {
      answer.values = restored(result.point);
    }
    answer.ray = unscaled(result.point.direction, false);
    if (!result.limit_point.base.empty() && !values.empty()) answer.limit = restored(result.limit_point);
    answer.bound = map_.from_search(result.bound);
    answer.nodes = result.nodes;
    return answer;
  }

  std::vector<double> unscaled(std::vector<double> values, bool is_point) const {
    const std::vector<Column>& columns = transformed_.reformulation.program.columns;
    values.resize(std::min(values.size(), columns.size()));
    for (int column = 0; column < count(values); ++column) {
      if (is_point) values[column] = snapped(values[column], columns[column]);
      values[column] = values[column] * transformed_.units.columns[column] + 0.0;
    }
    return values;
  }

  const SolveContext& context_;
  const SolveSettings& settings_;
  const PresolvedReformulation presolved_;
  const TransformedProblem transformed_;
  const ObjectiveMap map_;
  std::optional<KnownPoint> known_;
  double reported_ = kInfinity;
};

}  // namespace

UncheckedResult optimize(const Reformulation& reformulation, const SolveContext& context,
                         const SolveSettings& settings) {
  try {
    if (std::optional<UncheckedResult> answer = Optimizer(reformulation, context, settings).run())
      return std::move(*answer);
  } catch (const search::PointLost& lost) {
    UncheckedResult answer;
    answer.trouble = std::string("the known point was lost by ") + lost.what();
    return answer;
  }
  SolveSettings unreduced = settings;
  unreduced.techniques = settings.techniques.without(Technique::presolve).without(Technique::projection);
  unreduced.hooks.resumed = nullptr;
  return optimize(reformulation, context, unreduced);
}

}  // namespace biperp
