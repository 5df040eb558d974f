#include "solve/root_phase.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/work.hpp"
#include "solve/lp_followers/master_search.hpp"
#include "solve/parametric_regions.hpp"
#include "solve/separators/monotone_cut.hpp"

namespace biperp {
namespace {

using search::SearchResult;

/// The monotone cut is kept if, at the root, it closes this share of the gap.
constexpr double kWorthwhileShare = 0.1;

/// The plain search first competes after this much of a technique's work, and again whenever that has grown
/// by the factor.
constexpr double kFirstTrial = 1e7;
constexpr double kTrialGrowth = 3;
/// It gets this share of that work, and as much as was spent on LPs that needed a second attempt.
constexpr double kPlainShare = 0.03;

/// A trace or a master pauses for a first point after this much work for each of the relaxation's variables.
constexpr double kWorkBeforeFirstPoint = 8000;

/// Ends a technique's work once the plain search has settled the problem.
struct PlainSearchWon : std::exception {};

class RootPhase {
 public:
  explicit RootPhase(const SearchTask& task) : task_(task), statistics_(task.settings.statistics) {
    best_.status = Status::time_limit;
    best_.open.push_back({{}, -kInfinity});
    best_.settled_bound = kInfinity;
  }

  SearchResult solve() {
    return result_of([this] {
      plain_.emplace(task_, task_.transformed, task_.search_settings);
      const bool is_strengthened = process_root();
      if (is_settled() || task_.settings.node_limit == 0) return;

      TimedCall phase(statistics_, StatisticsGroup::phase, "tree");
      const bool has_ended = is_strengthened && beside_plain_search([this] { search_tree(*strengthened_); });
      // If the plain search has already won, this only gives its finished tree to the checkpoint.
      if (!has_ended || !is_settled()) search_tree(*plain_);
      phase.succeed_if(is_settled());
    });
  }

  SearchResult resume(const Techniques& techniques, search::NodeBatch batch) {
    return result_of([&] {
      TimedCall phase(statistics_, StatisticsGroup::phase, "tree");
      search::SearchSettings settings = task_.search_settings;
      settings.techniques = techniques;
      plain_.emplace(task_, task_.transformed, std::move(settings)).search().restore(std::move(batch));
      search_tree(*plain_);
      phase.succeed_if(is_settled());
    });
  }

 private:
  template <typename Work>
  SearchResult result_of(Work work) {
    if (!task_.context.stop.completes(work)) best_.status = task_.context.stop.status();
    return std::move(best_);
  }

  bool uses(Technique technique) const { return task_.settings.techniques.has(technique); }
  bool is_settled() const { return is_definite(best_.status); }
  double greatest_cost() const { return std::min(best_.value, task_.search_settings.ceiling); }

  /// Returns whether the tree should be that of the strengthened search.
  bool process_root() {
    TimedCall phase(statistics_, StatisticsGroup::phase, "root");
    if (task_.settings.node_limit > 0 && !task_.transformed.blocks.empty()) {
      bound_by_responses(Technique::tracing, bound_by_tracing);
      bound_by_responses(Technique::paths, bound_by_paths);
    }
    if (phase.succeed_if(is_settled())) return false;
    find_first_point();
    if (task_.settings.node_limit == 0) return false;

    const std::int64_t patience = task_.settings.patience;
    const std::vector<int> parameters =
        uses(Technique::parametric) ? few_parameters(task_.transformed) : std::vector<int>();
    bool is_strengthened = false;

    // A point to beat shrinks the plane that is mapped, and two dives tend to find one. Along a line there
    // are so few cells that it saves nothing.
    if (count(parameters) == 2) search_first_nodes(patience / 2);
    if (!parameters.empty() && !is_settled()) {
      beside_plain_search([&] { is_strengthened = map_parametric_regions(parameters); });
    }
    const search::Relaxator* relaxator = plain_->plugin_context().problem.relaxator.get();
    const bool needs_lp = relaxator == nullptr || !relaxator->supersedes_lp();
    if (!is_strengthened && needs_lp && uses(Technique::monotone_cut) &&
        !task_.transformed.program.pairs.empty()) {
      search_first_nodes(patience);
      if (!is_settled()) beside_plain_search([&] { is_strengthened = try_monotone_cut(); });
    }
    phase.succeed_if(is_settled());
    return is_strengthened;
  }

  void find_first_point() {
    const double before = best_.value;
    plain_->search().find_first_point();
    adopt_point(plain_->search().result_so_far());
    if (task_.observer && best_.value < before) task_.observer(best_);
  }

  /// For work on the plain search itself, which must not compete meanwhile.
  void without_competition(const std::function<void()>& work) {
    const bool was_competing = std::exchange(is_competing_, false);
    work();
    is_competing_ = was_competing;
  }

  /// Runs a technique that bounds the problem by its LP followers' responses.
  void bound_by_responses(Technique technique, decltype(bound_by_tracing)& run) {
    if (!uses(technique) || is_settled() || has_bounded_responses_) return;
    const BoundListener listener{[this](const SearchResult& state) { adopt_bound(state); },
                                 [&](const std::vector<double>& choice) { try_choice(choice, technique); }};
    beside_plain_search([&] {
      TimedCall call(statistics_, StatisticsGroup::root, name_of(technique));
      const double size = plain_->plugin_context().problem.relaxation.variable_count();
      const WorkMeter meter(kWorkBeforeFirstPoint * size, [this](const WorkMeter& /*spent*/) {
        if (is_competing_) without_competition([this] { find_first_point(); });
        return kInfinity;
      });
      has_bounded_responses_ = call.succeed_if(run(plain_->plugin_context(), task_, listener));
    });
    if (!has_bounded_responses_ || is_settled()) return;
    adopt(plain_->search().run({.node_limit = plain_->search().nodes(), .observer = observer()}));
  }

  void adopt_bound(const SearchResult& master) {
    if (master.bound > best_.bound) {
      plain_->search().raise_bound(master.bound);
      best_.bound = std::min(best_.value, master.bound);
    }
    master_nodes_ = master.nodes;
    best_.nodes = nodes();
    best_.open_nodes = master.open_nodes;
    if (task_.observer && std::isfinite(master.bound)) task_.observer(best_);
  }

  void try_choice(const std::vector<double>& choice, Technique technique) {
    without_competition([&] { explore_choice(*plain_, choice, std::string(name_of(technique))); });
    adopt_point(plain_->search().result_so_far());
  }

  void search_first_nodes(std::int64_t nodes) {
    if (is_settled() || plain_->search().nodes() >= nodes) return;
    TimedCall call(statistics_, StatisticsGroup::root, "first-nodes");
    adopt(plain_->search().run({.node_limit = nodes, .observer = observer()}));
    call.succeed_if(is_settled());
  }

  bool map_parametric_regions(const std::vector<int>& parameters) {
    TimedCall call(statistics_, StatisticsGroup::root, name_of(Technique::parametric));
    std::optional<search::InitialNodes> regions = parametric_regions(
        task_.transformed, parameters, best_.open, greatest_cost(), task_.settings.threads, task_.context);
    if (!regions) return false;
    search::SearchSettings settings = task_.search_settings;
    settings.initial_nodes = std::move(*regions);
    settings.initial_nodes.bound_elsewhere = best_.settled_bound;
    settings.techniques = settings.techniques.without(Technique::heuristics);
    strengthened_.emplace(task_, task_.transformed, std::move(settings)).inherit(*plain_);
    return call.succeed_if(true);
  }

  bool try_monotone_cut() {
    TimedCall call(statistics_, StatisticsGroup::root, name_of(Technique::monotone_cut));
    cut_ = add_monotone_cut(task_.transformed, uses(Technique::tightening), greatest_cost(),
                            task_.settings.threads, task_.context, statistics_);
    if (!cut_) return false;
    const auto extend = [this](std::vector<double> values) { return cut_->extended(std::move(values)); };
    strengthened_.emplace(task_, cut_->transformed, task_.search_settings, extend).inherit(*plain_);
    share_incumbents();

    const double before = best_.bound;
    adopt(strengthened_->search().run({.node_limit = 1, .observer = observer()}));
    const double gap = std::isfinite(best_.value) ? best_.value - before : 0;
    return call.succeed_if(is_settled() || std::isinf(before) ||
                           best_.bound - before > kWorthwhileShare * gap);
  }

  void search_tree(HookedSearch& tree) {
    share_incumbents();
    adopt(tree.run_to_the_end(observer(), [&] { return nodes() - tree.search().nodes(); }));
  }

  /// Returns false if the plain search settled the problem first.
  bool beside_plain_search(const std::function<void()>& technique) {
    is_competing_ = true;
    try {
      const WorkMeter meter(kFirstTrial, [this](const WorkMeter& spent) {
        if (is_competing_) compete(kPlainShare * spent.total() + spent.recovery());
        return kTrialGrowth * spent.total();
      });
      technique();
      return true;
    } catch (const PlainSearchWon&) {
      return false;
    }
  }

  /// Lets the plain search go on for a while, in the middle of a technique's work.
  void compete(double budget) {
    // An LP's work is counted when it ends, so the budget must cover the first: about one pivot for each row.
    const Program& program = task_.transformed.program;
    const double rows = count(program.rows) + count(program.pairs);
    if (budget < lp::kPivotWork * rows * (rows + count(program.columns))) return;

    TimedCall call(statistics_, StatisticsGroup::root, "competing-search");
    share_incumbents();
    SearchResult result;
    fits_budget(budget, [&] { result = plain_->search().run(); });
    if (call.succeed_if(is_definite(result.status))) {
      adopt(std::move(result));
      throw PlainSearchWon();
    }
    share_incumbents();
    adopt_point(plain_->search().result_so_far());
  }

  /// So that a stop in the middle of a technique's work still returns the best point.
  void adopt_point(SearchResult result) {
    if (result.value >= best_.value) return;
    best_.point = std::move(result.point);
    best_.value = result.value;
    best_.found_by = std::move(result.found_by);
  }

  void share_incumbents() {
    if (!strengthened_) return;
    strengthened_->take_incumbent(*plain_);
    plain_->take_incumbent(*strengthened_);
  }

  std::int64_t nodes() const {
    return master_nodes_ + plain_->search().nodes() + (strengthened_ ? strengthened_->search().nodes() : 0);
  }

  /// One search's state, with the nodes of both, and the best bound that either has proved.
  SearchResult combined(SearchResult result) const {
    result.nodes = nodes();
    if (result.status != Status::unbounded) {
      result.bound = std::min(result.value, std::max(result.bound, best_.bound));
    }
    return result;
  }

  void adopt(SearchResult result) {
    best_ = combined(std::move(result));
    if (!is_settled()) task_.context.stop.throw_if_due();
  }

  SearchObserver observer() const {
    if (!task_.observer) return {};
    return [this](const SearchResult& state) { task_.observer(combined(state)); };
  }

  const SearchTask& task_;
  Statistics* statistics_;
  std::optional<MonotoneCut> cut_;
  std::optional<HookedSearch> plain_;
  std::optional<HookedSearch> strengthened_;
  bool is_competing_ = false;
  bool has_bounded_responses_ = false;
  std::int64_t master_nodes_ = 0;
  SearchResult best_;  ///< Of the last run.
};

}  // namespace

SearchResult solve_root_and_tree(const SearchTask& task) { return RootPhase(task).solve(); }

SearchResult resume_tree(const SearchTask& task, const Techniques& techniques, search::NodeBatch batch) {
  return RootPhase(task).resume(techniques, std::move(batch));
}

}  // namespace biperp
