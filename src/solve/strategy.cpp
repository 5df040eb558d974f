#include "solve/strategy.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "biperp/error.hpp"
#include "math/util/work.hpp"
#include "solve/separators/monotone_cut.hpp"
#include "solve/sweep.hpp"

namespace biperp {
namespace {

using search::Outcome;

/// The monotone cut is kept if, at the root, it closes this share of the gap.
constexpr double kWorthwhileShare = 0.1;

/// A plain search competes with parametric pivoting and the monotone cut, in case the model is easy without
/// them. It first runs after this much of their work, and again whenever that has grown by the factor.
constexpr double kFirstTrial = 1e7;
constexpr double kTrialGrowth = 3;
/// It gets this share of their work, and as much as they have spent on LPs that needed a second attempt.
constexpr double kPlainShare = 0.03;

/// Thrown when the plain search has won.
struct Settled : std::exception {
  explicit Settled(Outcome result) : outcome(std::move(result)) {}
  Outcome outcome;
};

class Strategy {
 public:
  Strategy(const Stage& stage, const lp::Context& context, search::Settings settings, const Custody& custody)
      : stage_(stage), context_(context), settings_(std::move(settings)), custody_(custody) {
    best_.status = Status::time_limit;
    best_.open = {{{}, -kInfinity}};
    best_.settled_bound = kInfinity;
  }

  Outcome run(std::int64_t patience) {
    const auto work = [&] {
      if (!(custody_.resumed ? resume(*custody_.resumed) : use_structure(patience))) {
        search_plainly(settings_.node_limit);
      }
    };
    if (!context_.stop.completes(work)) best_.status = context_.stop.status();
    return std::move(best_);
  }

 private:
  /// Like each step below, returns whether it settled the problem.
  bool use_structure(std::int64_t patience) {
    const std::vector<int> parameters =
        uses(Technique::parametric) ? few_parameters(stage_) : std::vector<int>();
    const bool may_cut = uses(Technique::monotone_cut) && !stage_.plan.program.pairs.empty();
    const auto sweeps = [&] { return beside_plain_search([&] { return try_sweep(parameters); }); };
    const auto cuts = [&] { return beside_plain_search([&] { return try_monotone_cut(); }); };
    if (count(parameters) == 2) {
      // A point to beat shrinks the region to be mapped. Two dives tend to find one.
      return search_briefly(patience / 2) || sweeps() || (may_cut && cuts());
    }
    // Along a line there are so few cells that a point to beat saves nothing.
    if (count(parameters) == 1 && sweeps()) return true;
    return may_cut && (search_briefly(patience) || cuts());
  }

  bool beside_plain_search(const std::function<bool()>& technique) {
    try {
      const WorkMeter meter(kFirstTrial, [this](const WorkMeter& spent) {
        try_plain_search(kPlainShare * spent.total() + spent.recovery());
        return kTrialGrowth * spent.total();
      });
      return technique();
    } catch (Settled& settled) {
      settled.outcome.nodes += best_.nodes;
      best_ = std::move(settled.outcome);
      return true;
    }
  }

  /// It runs in the middle of another search, and leaves no trace unless it finishes.
  void try_plain_search(double budget) const {
    // An LP's work is counted when it ends, so the budget must cover the first: about one pivot for each row.
    const Program& program = stage_.plan.program;
    const double rows = count(program.rows) + count(program.pairs);
    if (budget < lp::kPivotWork * rows * (rows + count(program.columns))) return;
    search::Settings settings = settings_;
    settings.threads = 1;
    settings.observer = {};
    Outcome outcome;
    fits_budget(budget, [&] {
      const std::unique_ptr<search::Problem> problem = stage_.problem(settings.techniques, context_);
      settings.incumbent = point_at(columns_of(best_.point), problem->relaxation);
      settings.known = point_at(columns_of(settings_.known), problem->relaxation);
      search::Forms forms(problem->relaxation, problem->steps);
      outcome = search::minimize(*problem, forms, context_, settings);
    });
    if (is_definite(outcome.status)) throw Settled(std::move(outcome));
  }

  bool resume(Snapshot& snapshot) {
    if (!snapshot.assignment.stage.extends(stage_)) {
      throw Error("the checkpoint's search is of this model, but of another reformulation of it");
    }
    search::Settings settings = settings_;
    settings.resumed = &snapshot.parcel;
    settings.known = {};
    entrust(settings, [&snapshot] { return snapshot.assignment; });
    return run_search(*snapshot.assignment.problem(context_), settings);
  }

  bool uses(Technique technique) const { return settings_.techniques.has(technique); }
  double greatest_cost() const { return std::min(best_.value, settings_.ceiling); }

  std::vector<double> columns_of(const search::Point& point) const {
    return {point.base.begin(), point.base.begin() + std::min(count(point.base), count(stage_.ranges))};
  }

  /// Each search starts from the best point of those before it.
  bool search(search::Settings settings, const MonotoneCut* cut = nullptr) {
    const Stage& stage = cut != nullptr ? cut->stage : stage_;
    const std::unique_ptr<search::Problem> problem = stage.problem(settings.techniques, context_);
    const auto lifted = [&](const search::Point& point) {
      return point_at(cut != nullptr ? cut->extended(columns_of(point)) : columns_of(point),
                      problem->relaxation);
    };
    settings.incumbent = lifted(best_.point);
    settings.known = lifted(settings_.known);
    const bool is_brief = settings.node_limit < settings_.node_limit;
    if (!is_brief) {
      entrust(settings, [&stage, techniques = settings.techniques] { return Assignment{stage, techniques}; });
    }
    return run_search(*problem, settings);
  }

  bool run_search(const search::Problem& problem, search::Settings& settings) {
    const auto in_all = [this](Outcome outcome) {
      outcome.nodes += best_.nodes;
      if (outcome.status != Status::unbounded) {
        outcome.bound = std::min(outcome.value, std::max(outcome.bound, best_.bound));
      }
      return outcome;
    };
    if (settings_.observer) {
      settings.observer = [&](const Outcome& state) { settings_.observer(in_all(state)); };
    }
    search::Forms forms(problem.relaxation, problem.steps);
    best_ = in_all(search::minimize(problem, forms, context_, settings));
    if (!is_definite(best_.status)) context_.stop.throw_if_due();
    return is_definite(best_.status);
  }

  /// Only a search with no node limit leaves the process.
  void entrust(search::Settings& settings, const std::function<Assignment()>& assignment) const {
    settings.seconds_alone = custody_.seconds_alone;
    if (custody_.lend) {
      settings.lend = [this, assignment](search::Lender& lender) {
        custody_.lend(assignment(), lender, context_.stop);
      };
    }
    if (!custody_.keep) return;
    settings.keep = [this, assignment](const std::function<search::Parcel()>& parcel, bool is_last) {
      const auto take = [&] {
        Snapshot snapshot{assignment(), parcel()};
        snapshot.parcel.nodes += best_.nodes;
        return snapshot;
      };
      custody_.keep(take, is_last);
    };
  }

  bool search_plainly(std::int64_t nodes) {
    search::Settings settings = settings_;
    settings.node_limit = nodes;
    return search(settings);
  }

  bool search_briefly(std::int64_t nodes) { return nodes > 0 && search_plainly(nodes); }

  bool try_sweep(const std::vector<int>& parameters) {
    std::optional<search::Cover> cover = sweep(stage_, parameters, best_.open, greatest_cost(), context_);
    if (!cover) return false;
    search::Settings settings = settings_;
    settings.cover = std::move(*cover);
    settings.cover.bound_elsewhere = best_.settled_bound;
    settings.techniques = settings.techniques.without(Technique::heuristics);
    return search(settings);
  }

  bool try_monotone_cut() {
    const std::optional<MonotoneCut> cut =
        add_monotone_cut(stage_, uses(Technique::tightening), greatest_cost(), context_);
    if (!cut) return false;
    const double before = best_.bound;
    search::Settings at_root = settings_;
    at_root.node_limit = 1;
    if (search(at_root, &*cut)) return true;
    const double gap = std::isfinite(best_.value) ? best_.value - before : 0;
    const bool helps = std::isinf(before) || best_.bound - before > kWorthwhileShare * gap;
    return helps && search(settings_, &*cut);
  }

  const Stage& stage_;
  const lp::Context& context_;
  const search::Settings settings_;
  const Custody& custody_;
  Outcome best_;
};

}  // namespace

Outcome minimize_by_structure(const Stage& stage, const lp::Context& context, search::Settings settings,
                              std::int64_t patience, const Custody& custody) {
  return Strategy(stage, context, std::move(settings), custody).run(patience);
}

}  // namespace biperp
