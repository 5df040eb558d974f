#include "solve/optimize.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/node/sentinel.hpp"
#include "solve/known_point.hpp"
#include "solve/presolved_plan.hpp"
#include "solve/strategy.hpp"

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
  Optimizer(const Plan& plan, const lp::Context& context, const Goal& goal)
      : context_(context),
        goal_(goal),
        presolved_(plan, goal.techniques),
        stage_(presolved_.plan, plan.ruled.empty() && goal.techniques.has(Technique::presolve)),
        map_{objective().sign() * stage_.units.objective, objective().linear.constant} {
    if (goal.known.empty()) return;
    const double value = evaluate(plan.program.objectives[kLeader], goal.known);
    known_.emplace(goal.known, map_.to_search(value),
                   std::max(1.0, std::abs(value)) / stage_.units.objective);
  }

  /// Nothing if the problem is unbounded along a ray that presolve cannot take back.
  std::optional<Answer> run() {
    search::Settings settings = settings_for_goal();
    if (known_) settings.known = known_->completed(presolved_.reduced, stage_, settings, context_);
    search::Outcome outcome =
        minimize_by_structure(stage_, context_, settings, goal_.patience, goal_.custody);
    if (outcome.status == Status::infeasible && settings.confirms_points && is_feasible_only_by_tolerance()) {
      settings.confirms_points = false;
      outcome = minimize_by_structure(stage_, context_, settings, goal_.patience, {});
    }
    if (!settings.known.base.empty()) known_->check_bound(outcome.bound, "the choice of regions or bounds");
    if (outcome.status == Status::unbounded && !presolved_.reduced.keeps_columns()) return std::nullopt;
    return answer_of(outcome);
  }

 private:
  const Objective& objective() const { return presolved_.plan.program.objectives[kLeader]; }

  /// Rows with rounded data, such as shares of 0.3333333333 that must add up to 1, are meant to be feasible.
  bool is_feasible_only_by_tolerance() const {
    lp::Problem relaxation = stage_.bare_problem().relaxation;
    std::ranges::fill(relaxation.cost, 0.0);
    for (int variable = 0; variable < relaxation.variable_count(); ++variable) {
      if (relaxation.lower[variable] > relaxation.upper[variable]) return false;
    }
    lp::Solver solver(std::move(relaxation), context_);
    if (solver.solve() != lp::Status::optimal) return false;
    std::vector<double> values = solver.values();
    const lp::Problem& problem = solver.problem();
    return !lp::confirm_point_closely(problem, problem.lower, problem.upper, values) &&
           solver.solve(lp::Proof::precise) == lp::Status::infeasible;
  }

  search::Settings settings_for_goal() {
    search::Settings settings;
    settings.yardstick = {goal_.gap, -map_.to_search(0), 1 / stage_.units.objective, goal_.resolution};
    settings.techniques = goal_.techniques;
    settings.confirms_points = goal_.confirms_points;
    settings.threads = goal_.threads;
    settings.nodes_alone = kPatienceWithOneThread * goal_.patience;
    if (goal_.to_beat) settings.ceiling = map_.to_search(*goal_.to_beat);
    if (!goal_.on_progress) return settings;
    settings.observer = [this](const search::Outcome& state) {
      const bool is_new = state.value < std::exchange(reported_, state.value);
      goal_.on_progress({context_.stop.seconds(), state.nodes, state.open_nodes,
                         map_.from_search(state.bound), map_.from_search(state.value),
                         is_new ? state.found_by : ""});
    };
    return settings;
  }

  Answer answer_of(const search::Outcome& outcome) const {
    const std::vector<double> values = unscaled(outcome.point.base, true);
    const auto restored = [&](const search::Point& point) {
      return presolved_.reduced.restore(unscaled(point.base, true), values);
    };
    Answer answer;
    answer.status = outcome.status;
    // Presolve may have left no column, and then the optimum has no entry.
    if (!outcome.point.base.empty() || outcome.status == Status::optimal) {
      answer.values = restored(outcome.point);
    }
    answer.ray = unscaled(outcome.point.direction, false);
    if (!outcome.limit_point.base.empty() && !values.empty()) answer.limit = restored(outcome.limit_point);
    answer.bound = map_.from_search(outcome.bound);
    answer.nodes = outcome.nodes;
    return answer;
  }

  std::vector<double> unscaled(std::vector<double> values, bool is_point) const {
    const std::vector<Column>& columns = stage_.plan.program.columns;
    values.resize(std::min(values.size(), columns.size()));
    for (int column = 0; column < count(values); ++column) {
      if (is_point) values[column] = snapped(values[column], columns[column]);
      values[column] = values[column] * stage_.units.columns[column] + 0.0;
    }
    return values;
  }

  const lp::Context& context_;
  const Goal& goal_;
  const PresolvedPlan presolved_;
  const Stage stage_;
  const ObjectiveMap map_;
  std::optional<KnownPoint> known_;
  double reported_ = kInfinity;
};

}  // namespace

Answer optimize(const Plan& plan, const lp::Context& context, const Goal& goal) {
  try {
    if (std::optional<Answer> answer = Optimizer(plan, context, goal).run()) return std::move(*answer);
  } catch (const search::PointLost& lost) {
    Answer answer;
    answer.trouble = std::string("the known point was lost by ") + lost.what();
    return answer;
  }
  Goal unreduced = goal;
  unreduced.techniques = goal.techniques.without(Technique::presolve).without(Technique::projection);
  unreduced.custody.resumed = nullptr;
  return optimize(plan, context, unreduced);
}

}  // namespace biperp
