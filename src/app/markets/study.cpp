#include "app/markets/study.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/api/context.hpp"
#include "app/api/solve_with.hpp"
#include "app/markets/formulation.hpp"
#include "app/markets/small_levies.hpp"
#include "biperp/check.hpp"
#include "math/util/stop.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::markets {
namespace {

/// An activity that must be kept out of a tie loses this share of the highest price on each unit.
constexpr double kClearance = 1e-4;

/// The response curve gets this long, or this share of the time limit if that is less.
constexpr double kCurveSeconds = 10;
constexpr double kCurveShare = 0.25;

class Analyst {
 public:
  Analyst(Study& study, const Options& options)
      : study_(study), options_(options), clock_(start(options).stop), unbound_(study.market) {
    unbound_.renewable_share = 0;
  }

  void run(bool traces_curve, const Adjustment& adjust) {
    const Formulation formulation(study_.market, study_.regulation);
    study_.model = formulation.model();
    study_.unregulated = response_at(0);
    traces_curve &= study_.regulation.policy == Policy::uniform;
    Options options = options_;
    options.time_limit = clock_.seconds_left();
    if (traces_curve) options.time_limit -= std::min(kCurveSeconds, kCurveShare * options.time_limit);
    study_.result = solve_with(adjust, study_.model, options);
    if (clock_.due() || study_.result.status == Status::memory_limit) take_grace();
    if (study_.result.objective) adopt(formulation);
    if (study_.result.status == Status::infeasible) study_.highest_share = highest_share();
    if (traces_curve) trace_curve();
    if (!is_definite(study_.result.status)) adopt_better_sample(formulation);
  }

 private:
  void take_grace() {
    if (!std::exchange(has_grace_, true)) clock_ = Stop::grace();
  }

  /// For the solves beside the main one.
  Options quiet_options() const {
    Options quiet;
    quiet.time_limit = clock_.seconds_left();
    quiet.interrupt = clock_.interrupt();
    quiet.memory_limit = has_grace_ ? kInfinity : options_.memory_limit;
    quiet.engine = options_.engine;
    quiet.threads = options_.threads;
    quiet.without = options_.without;
    return quiet;
  }

  /// Of the operator's best equilibria, the regulator's best. Each step is one LCP and one LP.
  std::optional<MarketOutcome> response_at(double level) const {
    if (clock_.due()) return std::nullopt;
    const Formulation fixed(unbound_, study_.regulation, level);
    Model model = fixed.model();
    const Result cheapest = solve(model, quiet_options());
    if (cheapest.status != Status::optimal) return std::nullopt;
    model.add_row(Level::leader, fixed.operator_cost() <= cheapest.objective.value_or(0));
    model.maximize(Level::leader, fixed.regulator_objective());
    const Result best = solve(model, quiet_options());
    return fixed.outcome((best.status == Status::optimal ? best : cheapest).values);
  }

  /// Takes the solver's point, with its levies made small if the check allows it.
  void adopt(const Formulation& formulation) {
    const MarketOutcome found = formulation.outcome(study_.result.values);
    MarketOutcome chosen = found;
    double highest_price = 0;
    for (const MarketNode& node : study_.market.nodes) {
      highest_price = std::max(highest_price, std::abs(node.intercept));
    }
    for (const double clearance : {0.0, kClearance * highest_price}) {
      MarketOutcome small = with_small_levies(study_.market, study_.regulation, found, clearance);
      if (!check(study_.model, formulation.values(small), quiet_options()).accepted) continue;
      study_.has_clearance = clearance > 0 && small.levels != found.levels;
      study_.result.values = formulation.values(small);
      chosen = std::move(small);
      break;
    }
    if (!study_.result.limit.empty()) find_thresholds(formulation, found, chosen);
    study_.regulated = std::move(chosen);
  }

  /// A levy that could be lowered had room to spare, and is not what the limit turns on.
  void find_thresholds(const Formulation& formulation, const MarketOutcome& found,
                       const MarketOutcome& chosen) {
    MarketOutcome limit = formulation.outcome(study_.result.limit);
    for (int levy = 0; levy < count(limit.levels); ++levy) {
      double& level = limit.levels[levy];
      if (chosen.levels[levy] != found.levels[levy]) level = chosen.levels[levy];
      if (std::abs(chosen.levels[levy] - level) > tolerance::around(tolerance::kFeasible, level)) {
        study_.thresholds.push_back({levy, level});
      }
    }
    study_.result.limit = formulation.values(limit);
  }

  /// Dinkelbach's method: maximise  renewable - share * total,  and take the share there, until it stays.
  std::optional<double> highest_share() const {
    Market market = unbound_;
    Regulation regulation = study_.regulation;
    regulation.cleanup_cost = 0;
    regulation.aim = Aim::paper;
    for (double share = 0;;) {
      for (Activity& activity : market.activities) activity.value = (activity.is_renewable ? 1 : 0) - share;
      const Formulation formulation(market, regulation);
      const Result result = solve(formulation.model(), quiet_options());
      if (result.status != Status::optimal) return std::nullopt;
      const double reached = formulation.outcome(result.values).renewable_share().value_or(0);
      if (reached <= share + tolerance::kCheck) return std::max(share, reached);
      share = reached;
    }
  }

  /// Up to the cap, or to the price at which nothing that emits could run even in an empty market.
  void trace_curve() {
    const Market& market = study_.market;
    const MarketOutcome empty =
        outcome_of(market, study_.regulation, {0}, std::vector<double>(market.activities.size()));
    std::vector<double> landmarks;
    if (study_.regulated) {
      landmarks =
          study_.thresholds.empty() ? study_.regulated->levels : std::vector{study_.thresholds[0].value};
    }
    double last = largest_magnitude(landmarks);
    for (int index = 0; index < count(market.activities); ++index) {
      const double emissions = market.activities[index].emissions;
      if (emissions > 0) last = std::max(last, margin(market, empty, index) / emissions);
    }
    last = std::min(last, study_.regulation.cap);
    if (last == 0) return;
    // There is only one grace, and half of it is kept for adopting a sample.
    const Stop whole = clock_;
    clock_ = Stop(std::min(kCurveSeconds, clock_.seconds_left() / (has_grace_ ? 2 : 1)), clock_.interrupt());
    study_.curve = response_curve([this](double level) { return response_at(level); }, last,
                                  market.renewable_share, landmarks);
    if (has_grace_) clock_ = whole;
  }

  /// A search that was stopped may have missed a price that the curve came upon.
  void adopt_better_sample(const Formulation& formulation) {
    const Sample* best = nullptr;
    double to_beat = study_.result.objective.value_or(-kInfinity);
    for (const Sample& sample : study_.curve) {
      if (!sample.meets_share || sample.objective <= to_beat) continue;
      best = &sample;
      to_beat = sample.objective;
    }
    if (best == nullptr) return;
    take_grace();
    const std::optional<MarketOutcome> outcome = response_at(best->level);
    if (!outcome || !check(study_.model, formulation.values(*outcome), quiet_options()).accepted) return;
    study_.result.values = formulation.values(*outcome);
    study_.result.objective = outcome->regulator_objective;
    study_.result.level_objectives = {outcome->regulator_objective, outcome->operator_objective};
    adopt(formulation);
  }

  Study& study_;
  const Options& options_;
  Stop clock_;
  bool has_grace_ = false;
  Market unbound_;  ///< With no renewable share to meet.
};

}  // namespace

Study run_study(Market market, const Regulation& regulation, const Options& options, bool traces_curve,
                const Adjustment& adjust) {
  Study study;
  study.market = std::move(market);
  study.regulation = regulation;
  for (std::string& note : notes_on(study.market, regulation)) study.market.notes.push_back(std::move(note));
  Analyst(study, options).run(traces_curve, adjust);
  return study;
}

}  // namespace biperp::markets
