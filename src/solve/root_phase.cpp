#include "solve/root_phase.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "biperp/error.hpp"
#include "math/util/work.hpp"
#include "solve/parametric_regions.hpp"
#include "solve/separators/monotone_cut.hpp"

namespace biperp {
namespace {

using search::SearchResult;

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
  explicit Settled(SearchResult result) : result(std::move(result)) {}
  SearchResult result;
};

class RootPhase {
 public:
  RootPhase(const TransformedProblem& transformed, const SolveContext& context,
            search::SearchSettings settings, const SearchHooks& hooks)
      : transformed_(transformed), context_(context), settings_(std::move(settings)), hooks_(hooks) {
    best_.status = Status::time_limit;
    best_.open = {{{}, -kInfinity}};
    best_.settled_bound = kInfinity;
  }

  SearchResult run(std::int64_t patience) {
    const auto work = [&] {
      if (!(hooks_.resumed ? resume(*hooks_.resumed) : use_structure(patience))) {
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
        uses(Technique::parametric) ? few_parameters(transformed_) : std::vector<int>();
    const bool may_cut = uses(Technique::monotone_cut) && !transformed_.reformulation.program.pairs.empty();
    const auto sweeps = [&] {
      return beside_plain_search([&] { return try_parametric_pivoting(parameters); });
    };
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
      settled.result.nodes += best_.nodes;
      best_ = std::move(settled.result);
      return true;
    }
  }

  /// It runs in the middle of another search, and leaves no trace unless it finishes.
  void try_plain_search(double budget) const {
    // An LP's work is counted when it ends, so the budget must cover the first: about one pivot for each row.
    const Program& program = transformed_.reformulation.program;
    const double rows = count(program.rows) + count(program.pairs);
    if (budget < lp::kPivotWork * rows * (rows + count(program.columns))) return;
    search::SearchSettings settings = settings_;
    settings.threads = 1;
    settings.observer = {};
    SearchResult result;
    fits_budget(budget, [&] {
      const std::unique_ptr<search::Problem> problem = transformed_.problem(settings.techniques, context_);
      settings.incumbent = point_at(columns_of(best_.point), problem->relaxation);
      settings.known = point_at(columns_of(settings_.known), problem->relaxation);
      search::LinearForms forms(problem->relaxation, problem->steps);
      result = search::minimize(*problem, forms, context_, settings);
    });
    if (is_definite(result.status)) throw Settled(std::move(result));
  }

  bool resume(SearchSnapshot& snapshot) {
    if (!snapshot.input.transformed.extends(transformed_)) {
      throw Error("the checkpoint's search is of this model, but of another reformulation of it");
    }
    search::SearchSettings settings = settings_;
    settings.resumed = &snapshot.batch;
    settings.known = {};
    entrust(settings, [&snapshot] { return snapshot.input; });
    return run_search(*snapshot.input.problem(context_), settings);
  }

  bool uses(Technique technique) const { return settings_.techniques.has(technique); }
  double greatest_cost() const { return std::min(best_.value, settings_.ceiling); }

  std::vector<double> columns_of(const search::Point& point) const {
    return {point.base.begin(), point.base.begin() + std::min(count(point.base), count(transformed_.ranges))};
  }

  /// Each search starts from the best point of those before it.
  bool search(search::SearchSettings settings, const MonotoneCut* cut = nullptr) {
    const TransformedProblem& transformed = cut != nullptr ? cut->transformed : transformed_;
    const std::unique_ptr<search::Problem> problem = transformed.problem(settings.techniques, context_);
    const auto lifted = [&](const search::Point& point) {
      return point_at(cut != nullptr ? cut->extended(columns_of(point)) : columns_of(point),
                      problem->relaxation);
    };
    settings.incumbent = lifted(best_.point);
    settings.known = lifted(settings_.known);
    const bool is_brief = settings.node_limit < settings_.node_limit;
    if (!is_brief) {
      entrust(settings, [&transformed, techniques = settings.techniques] {
        return SearchInput{transformed, techniques};
      });
    }
    return run_search(*problem, settings);
  }

  bool run_search(const search::Problem& problem, search::SearchSettings& settings) {
    const auto in_all = [this](SearchResult result) {
      result.nodes += best_.nodes;
      if (result.status != Status::unbounded) {
        result.bound = std::min(result.value, std::max(result.bound, best_.bound));
      }
      return result;
    };
    if (settings_.observer) {
      settings.observer = [&](const SearchResult& state) { settings_.observer(in_all(state)); };
    }
    search::LinearForms forms(problem.relaxation, problem.steps);
    best_ = in_all(search::minimize(problem, forms, context_, settings));
    if (!is_definite(best_.status)) context_.stop.throw_if_due();
    return is_definite(best_.status);
  }

  /// Only a search with no node limit leaves the process.
  void entrust(search::SearchSettings& settings, const std::function<SearchInput()>& input) const {
    settings.seconds_alone = hooks_.seconds_alone;
    if (hooks_.dispatch) {
      settings.dispatch = [this, input](search::NodeDispatcher& dispatcher) {
        hooks_.dispatch(input(), dispatcher, context_.stop);
      };
    }
    if (!hooks_.keep) return;
    settings.keep = [this, input](const std::function<search::NodeBatch()>& batch, bool is_last) {
      const auto take = [&] {
        SearchSnapshot snapshot{input(), batch()};
        snapshot.batch.nodes += best_.nodes;
        return snapshot;
      };
      hooks_.keep(take, is_last);
    };
  }

  bool search_plainly(std::int64_t nodes) {
    search::SearchSettings settings = settings_;
    settings.node_limit = nodes;
    return search(settings);
  }

  bool search_briefly(std::int64_t nodes) { return nodes > 0 && search_plainly(nodes); }

  bool try_parametric_pivoting(const std::vector<int>& parameters) {
    std::optional<search::InitialNodes> initial_nodes =
        parametric_regions(transformed_, parameters, best_.open, greatest_cost(), context_);
    if (!initial_nodes) return false;
    search::SearchSettings settings = settings_;
    settings.initial_nodes = std::move(*initial_nodes);
    settings.initial_nodes.bound_elsewhere = best_.settled_bound;
    settings.techniques = settings.techniques.without(Technique::heuristics);
    return search(settings);
  }

  bool try_monotone_cut() {
    const std::optional<MonotoneCut> cut =
        add_monotone_cut(transformed_, uses(Technique::tightening), greatest_cost(), context_);
    if (!cut) return false;
    const double before = best_.bound;
    search::SearchSettings at_root = settings_;
    at_root.node_limit = 1;
    if (search(at_root, &*cut)) return true;
    const double gap = std::isfinite(best_.value) ? best_.value - before : 0;
    const bool helps = std::isinf(before) || best_.bound - before > kWorthwhileShare * gap;
    return helps && search(settings_, &*cut);
  }

  const TransformedProblem& transformed_;
  const SolveContext& context_;
  const search::SearchSettings settings_;
  const SearchHooks& hooks_;
  SearchResult best_;
};

}  // namespace

SearchResult solve_transformed(const TransformedProblem& transformed, const SolveContext& context,
                               search::SearchSettings settings, std::int64_t patience,
                               const SearchHooks& hooks) {
  return RootPhase(transformed, context, std::move(settings), hooks).run(patience);
}

}  // namespace biperp
