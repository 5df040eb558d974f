#include "solve/lp_followers/tracing.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "math/util/parallel.hpp"
#include "math/util/partition.hpp"
#include "solve/lp_followers/piece_bounder.hpp"
#include "solve/lp_followers/piecewise.hpp"
#include "solve/lp_followers/response_trace.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

/// Blocks with one direction, and the part of the relaxation that only they reach.
struct TracedGroup {
  std::vector<const FollowerBlock*> blocks;
  SparseVector direction;
  std::vector<int> variables;  ///< With the parameters that its rows mention.
  std::array<double, 2> range{};
  Piecewise cost{};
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
    if (!reader_.has_only_lps() || !problem_.products.empty() || !problem_.switches.empty() ||
        problem_.pairs.empty() ||
        !std::ranges::equal(relaxation_.lower, relaxation_.upper, std::less_equal())) {
      return false;
    }
    std::vector<SparseVector> directions;
    for (const FollowerBlock* block : reader_.blocks()) {
      std::optional<SparseVector> direction = only_direction(reader_.read({block}));
      if (!direction || direction->empty() || block->part.columns.empty()) return false;
      for (const Entry& term : *direction) is_parameter_[term.index] = true;
      directions.push_back(std::move(*direction));
    }
    return form_groups(directions);
  }

  Trace run(int threads) {
    if (!find_ranges()) return {};
    const auto is_bounded = [](const TracedGroup& group) {
      return std::isfinite(group.range[1] - group.range[0]);
    };
    if (count(groups_) == 1 && !has_choices_outside()) return trace_whole(threads);
    if (!std::ranges::all_of(groups_, is_bounded)) return trace_whole(threads);

    std::atomic<bool> has_failed = false;
    run_in_parallel(count(groups_), threads, plugin_context_.context.stop, [&](int index, int /*thread*/) {
      if (!has_failed && !trace(groups_[index])) has_failed = true;
    });
    return has_failed ? Trace() : make_master();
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
  double least_of(const SparseVector& terms, std::optional<FaceLp>& own) const {
    const double least = least_over(terms, relaxation_.lower, relaxation_.upper);
    if (std::isfinite(least)) return least;
    if (!own) own.emplace(relaxation_, outside_, plugin_context_.context);
    std::vector<double> costs(own->lp().problem().column_count());
    for (const auto& [column, value] : terms) costs[own->variable_of(column)] = value;
    own->lp().set_cost(std::move(costs));
    return own->lp().solve(lp::ProofLevel::precise) == lp::LpStatus::optimal ? own->lp().bound() : -kInfinity;
  }

  bool find_ranges() {
    std::optional<FaceLp> own;
    for (TracedGroup& group : groups_) {
      group.range = {least_of(group.direction, own), -least_of(scaled(group.direction, -1), own)};
      if (!(group.range[0] <= group.range[1])) return false;
    }
    return true;
  }

  /// With one direction in all, the best piece is the answer.
  Trace trace_whole(int threads) const {
    TracedGroup whole{reader_.blocks(), groups_.front().direction,
                      std::vector<int>(relaxation_.variable_count())};
    std::iota(whole.variables.begin(), whole.variables.end(), 0);
    const LinearFollower follower = reader_.read(whole.blocks);
    const auto is_alike = [&whole](const TracedGroup& group) { return group.direction == whole.direction; };
    if (!std::ranges::all_of(groups_, is_alike) || !only_direction(follower)) return {};
    return best_piece(whole, follower, groups_.front().range, threads);
  }

  /// The threads share parts of the range. With θ in the rows it stays whole, since a part might have no
  /// response to start from.
  Trace best_piece(const TracedGroup& whole, const LinearFollower& follower, std::array<double, 2> range,
                   int threads) const {
    const double width = range[1] - range[0];
    const int parts =
        follower.has_parameters_in_costs() && width > 0 && width < kInfinity ? parts_for(threads) : 1;
    const auto end_of = [&](int part) {
      return part == parts ? range[1] : (part == 0 ? range[0] : range[0] + width * part / parts);
    };

    std::vector<std::optional<PieceBounder>> lps(std::min(threads, parts));
    std::vector<TracedBound> bests(lps.size(), {kInfinity, {}});
    std::atomic<bool> has_failed = false;
    run_in_parallel(parts, threads, plugin_context_.context.stop, [&](int part, int thread) {
      std::optional<PieceBounder>& lp = lps[thread];
      if (!lp) {
        lp.emplace(plugin_context_, whole.variables, whole.direction,
                   std::vector<bool>(is_parameter_.size()));
      }
      const auto visit = [&](const ResponsePiece& piece) {
        return !has_failed && lp->improve(piece, bests[thread].bound, bests[thread].choice);
      };
      if (!trace_response(follower, whole.direction, {end_of(part), end_of(part + 1)},
                          plugin_context_.context, visit)) {
        has_failed = true;
      }
    });
    if (has_failed) return {};
    return std::ranges::min(bests, {}, &TracedBound::bound);
  }

  bool trace(TracedGroup& group) const {
    const LinearFollower follower = reader_.read(group.blocks);
    PieceBounder lp(plugin_context_, group.variables, group.direction, is_parameter_);
    return only_direction(follower) &&
           trace_response(follower, group.direction, group.range, plugin_context_.context,
                          [&](const ResponsePiece& piece) { return lp.add_segments(piece, group.cost); });
  }

  Trace make_master() const {
    std::map<SparseVector, std::vector<const Piecewise*>> costs;
    for (const TracedGroup& group : groups_) costs[group.direction].push_back(&group.cost);
    MasterProblem master(problem_, outside_);
    for (const auto& [direction, functions] : costs) {
      const Piecewise sum = sum_of(functions);
      if (sum.empty()) return {};
      add_to_objective(sum, master.renumbered(direction), master);
    }
    master.finish();
    return master;
  }

  const PluginContext& plugin_context_;
  const search::Problem& problem_;
  const lp::LinearProgram& relaxation_;
  LinearFollowerReader reader_;
  std::vector<bool> is_parameter_;  ///< By column.
  std::vector<TracedGroup> groups_;
  std::vector<int> outside_;  ///< The relaxation's other variables.
};

}  // namespace

Trace trace_followers(const PluginContext& plugin_context, int threads) {
  Tracing tracing(plugin_context);
  return tracing.find_groups() ? tracing.run(threads) : Trace();
}

}  // namespace biperp
