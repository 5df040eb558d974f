#include "solve/component_search.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <string>
#include <utility>

#include "math/util/parallel.hpp"

namespace biperp {
namespace {

constexpr std::int64_t kNodesOfShortSearch = 500;

class ComponentSearch {
 public:
  ComponentSearch(const std::vector<Component>& components, const SolveContext& context,
                  const SolveSettings& settings)
      : components_(components),
        context_(context),
        settings_(settings),
        sign_(components.front().reformulation.program.objectives[kLeader].sign()),
        states_(components.size()),
        may_dispatch_(static_cast<bool>(settings.hooks.dispatch)) {}

  std::optional<UncheckedResult> run() {
    const bool is_complete = context_.stop.completes([this] {
      if (settings_.techniques.has(Technique::evaluation)) take_turn(0, settings_.gap);
      take_turn(kNodesOfShortSearch, settings_.gap / 2);
      take_turn(search::kNoNodeLimit, settings_.gap * share_of_gap());
      take_turn(search::kNoNodeLimit, 0);
    });
    UncheckedResult result;
    result.nodes = total().nodes;
    if (verdict_ == Status::infeasible) {
      result.status = Status::infeasible;
      return result;
    }
    const bool is_stopped = !is_complete || !std::ranges::all_of(states_, &State::is_solved);
    // Values that cancel closely can leave ties in the components that are too large for their sum.
    const bool is_open = !is_stopped && !is_within(std::max(settings_.gap, tolerance::kZero), total());
    if ((verdict_ || is_open) && !context_.stop.due()) return std::nullopt;
    result.status = (is_stopped || is_open) && !is_gap_closed() ? context_.stop.status() : Status::optimal;
    result.bound = in_users_sense(total().bound);
    if (std::isfinite(total().value)) result.values = joined_values();
    return result;
  }

 private:
  /// Values are those of a minimisation.
  struct State {
    double value = kInfinity;
    double bound = -kInfinity;
    std::int64_t nodes = 0;
    bool is_solved = false;
    std::vector<double> values{};
  };

  std::optional<double> in_users_sense(double value) const {
    return std::isfinite(value) ? std::optional(sign_ * value) : std::nullopt;
  }

  State total() const {
    State sum{0, 0};
    for (const State& state : states_) {
      sum.value += state.value;
      sum.bound += state.bound;
      sum.nodes += state.nodes;
    }
    return sum;
  }

  static bool is_within(double gap, const State& state) {
    return state.value - state.bound <= gap * std::max(1.0, std::abs(state.value)) &&
           std::isfinite(state.value);
  }
  bool is_gap_closed() const { return is_within(settings_.gap, total()); }

  /// The share of the whole's relative gap that each may have, if their values stay as they are.
  double share_of_gap() const {
    double sizes = 0;
    for (const State& state : states_) sizes += std::max(1.0, std::abs(state.value));
    return std::isfinite(sizes) ? std::max(1.0, std::abs(total().value)) / sizes : 0.5;
  }

  void take_turn(std::int64_t node_limit, double gap) {
    ++turn_;
    std::vector<int> open;
    for (int index = 0; index < count(states_); ++index) {
      const State& state = states_[index];
      if (!state.is_solved ||
          (node_limit == search::kNoNodeLimit && !is_within(std::max(gap, settings_.resolution), state))) {
        open.push_back(index);
      }
    }
    if (verdict_ || open.empty() || is_gap_closed()) return;
    // A whole search uses all the threads by itself, and only one at a time can be in a checkpoint or on a
    // cluster.
    const bool is_whole = node_limit == search::kNoNodeLimit;
    run_in_parallel(
        count(open), is_whole ? 1 : settings_.threads, context_.stop, [&](int place, int /*thread*/) {
          SolveSettings own = settings_;
          own.gap = gap;
          own.node_limit = node_limit;
          own.search_name +=
              ", component " + std::to_string(open[place] + 1) + ", turn " + std::to_string(turn_);
          own.on_start = {};
          own.on_progress = {};
          if (is_whole) {
            connect(open[place], own);
          } else {
            own.hooks = {};
            own.threads = 1;
          }
          solve(open[place], own);
          if (is_whole) report(total(), "");
        });
    report(total(), std::string(name_of(Technique::components)));
  }

  /// A cluster serves one search of a solve.
  void connect(int index, SolveSettings& own) {
    if (!may_dispatch_) own.hooks.dispatch = {};
    if (may_dispatch_) {
      own.hooks.dispatch = [this](const SearchInput& input, search::NodeDispatcher& nodes, const Stop& stop) {
        may_dispatch_ = false;
        settings_.hooks.dispatch(input, nodes, stop);
      };
    }
    if (!settings_.on_progress) return;
    State before = std::exchange(states_[index], {0, 0});
    const State others = total();
    own.on_progress = [this, others, value = before.value, bound = before.bound,
                       nodes = before.nodes](const Progress& part) {
      report({others.value + std::min(value, part.objective ? sign_ * *part.objective : kInfinity),
              others.bound + std::max(bound, part.bound ? sign_ * *part.bound : -kInfinity),
              others.nodes + nodes + part.nodes},
             part.found_by, part.open_nodes);
    };
    states_[index] = std::move(before);
  }

  void report(const State& state, const std::string& finder, std::int64_t open_nodes = 0) {
    if (!settings_.on_progress ||
        state.value < state.bound - tolerance::relative(tolerance::kCheck, state.value)) {
      return;
    }
    const bool is_new = state.value < reported_;
    reported_ = std::min(reported_, state.value);
    settings_.on_progress({context_.stop.seconds(), state.nodes, open_nodes, in_users_sense(state.bound),
                           in_users_sense(state.value), is_new ? finder : ""});
  }

  void solve(int index, const SolveSettings& settings) {
    context_.stop.throw_if_due();
    if (const std::lock_guard lock(mutex_); verdict_ == Status::infeasible) return;
    const Reformulation& reformulation = components_[index].reformulation;
    UncheckedResult result = optimize_whole(reformulation, context_, settings);
    State& state = states_[index];
    state.nodes += result.nodes;
    state.is_solved = result.status == Status::optimal;
    if (!state.is_solved && (is_definite(result.status) || result.status == Status::numerical_trouble)) {
      const std::lock_guard lock(mutex_);
      if (verdict_ != Status::infeasible) verdict_ = result.status;
      return;
    }
    if (result.bound) state.bound = std::max(state.bound, sign_ * *result.bound);
    if (result.values.empty()) return;
    const double value = sign_ * evaluate(reformulation.program.objectives[kLeader], result.values);
    if (value < state.value) std::tie(state.value, state.values) = std::pair(value, std::move(result.values));
  }

  std::vector<double> joined_values() const {
    std::vector<double> values;
    for (int index = 0; index < count(states_); ++index) {
      const std::vector<int>& columns = components_[index].columns;
      values.resize(std::max(count(values), columns.back() + 1));
      for (int place = 0; place < count(columns); ++place) {
        values[columns[place]] = states_[index].values[place];
      }
    }
    return values;
  }

  const std::vector<Component>& components_;
  const SolveContext& context_;
  const SolveSettings& settings_;
  double sign_;
  std::vector<State> states_;
  bool may_dispatch_;
  int turn_ = 0;
  double reported_ = kInfinity;

  std::mutex mutex_;
  std::optional<Status> verdict_;  ///< Of a component that has no optimum.
};

}  // namespace

std::optional<UncheckedResult> optimize_components(const std::vector<Component>& components,
                                                   const SolveContext& context,
                                                   const SolveSettings& settings) {
  return ComponentSearch(components, context, settings).run();
}

}  // namespace biperp
