#include "solve/lp_followers/path_master.hpp"
#include "math/util/work.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "solve/lp_followers/candidate_paths.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

/// The budgets: steps in comparing paths, and paths for each trip.
constexpr double kMostPathSteps = 2e9;
constexpr double kPathStepsPerArc = 2e5;
constexpr int kMostPathsPerTrip = 5000;

struct TripChoice {
  const RoadNetwork* network;
  double volume;
  double gain;  ///< To the leader, from each unit of the follower's cost.
  std::vector<CandidatePath> paths;
  std::map<int, SparseVector>
      payable{};  ///< By tolled arc and by path: the highest toll that the path can bear.
};

class PathMasterBuilder {
 public:
  explicit PathMasterBuilder(const PluginContext& plugin_context)
      : plugin_context_(plugin_context),
        relaxation_(plugin_context.problem.relaxation),
        reader_(plugin_context),
        is_inside_(relaxation_.variable_count()) {}

  std::optional<MasterProblem> run() {
    const search::Problem& problem = plugin_context_.problem;
    if (!reader_.has_only_lps() || !problem.products.empty() || !problem.switches.empty() ||
        !read_networks()) {
      return std::nullopt;
    }
    const std::optional<std::vector<int>> outside = variables_outside();
    if (!outside || !list_paths() || !bound_tolls(*outside)) return std::nullopt;
    MasterProblem master(problem, *outside);
    for (const auto& [column, width] : widths_) {
      if (std::isinf(relaxation_.upper[column])) {
        master.set_upper_bound(column, relaxation_.lower[column] + width);
      }
    }
    for (const TripChoice& trip : trips_) add_trip(trip, master);
    master.finish();
    return master;
  }

 private:
  struct Block {
    RoadNetwork network;
    double gain;
    std::vector<double> leader_costs;
  };

  /// The leader's costs on the multipliers must be a multiple of the dual objective, which is the follower's
  /// cost.
  std::optional<double> gain_from_cost(const LinearFollower& follower) const {
    std::optional<double> gain;
    for (int row = 0; row < follower.program.row_count(); ++row) {
      const auto [column, rate] = follower.multipliers[row];
      const double worth = rate * follower.program.lower[follower.program.column_count() + row];
      const double cost = relaxation_.cost[column];
      if (!gain && worth != 0) gain = -cost / worth;
      if (std::abs(cost + gain.value_or(0) * worth) > tolerance::kLastDigits * std::abs(cost)) {
        return std::nullopt;
      }
    }
    return gain;
  }

  bool read_networks() {
    const Program& program = plugin_context_.transformed.program;
    for (const FollowerBlock* block : reader_.blocks()) {
      const LinearFollower follower = reader_.read({block});
      std::optional<RoadNetwork> network = as_road_network(follower, relaxation_);
      const std::optional<double> gain = network ? gain_from_cost(follower) : std::nullopt;
      if (!gain) return false;
      std::vector<double> leader_costs;
      for (const RoadNetwork::Arc& arc : network->arcs) {
        leader_costs.push_back(relaxation_.cost[follower.columns[arc.variable]] / arc.unit);
        if (arc.cost == 0 && leader_costs.back() < 0) return false;
      }
      blocks_.push_back({std::move(*network), *gain, std::move(leader_costs)});
      for (const auto* pairs : {&block->kkt->stationarity, &block->kkt->constraints}) {
        for (const PairIndex pair : *pairs) {
          is_inside_[program.pairs[pair].column] = is_inside_[variable_of(pair_form(program, pair))] = true;
        }
      }
    }
    return true;
  }

  /// Nothing if any of them involves a follower.
  std::optional<std::vector<int>> variables_outside() const {
    const Program& program = plugin_context_.transformed.program;
    const auto is_inside = [this](const Entry& term) { return is_inside_[term.index]; };
    const std::vector<int> pairs_of = program.pair_counts();
    std::vector<int> outside;
    for (int variable = 0; variable < relaxation_.variable_count(); ++variable) {
      if (!is_inside_[variable]) {
        if (std::ranges::any_of(relaxation_.terms_of(variable), is_inside)) return std::nullopt;
        outside.push_back(variable);
      } else if (variable < relaxation_.column_count() &&
                 (pairs_of[variable] > 1 || relaxation_.lower[variable] != program.columns[variable].lower ||
                  relaxation_.upper[variable] != program.columns[variable].upper)) {
        return std::nullopt;
      }
    }
    return outside;
  }

  bool list_paths() {
    double budget = std::min(kMostPathSteps, kPathStepsPerArc * relaxation_.column_count());
    for (const Block& block : blocks_) {
      for (const RoadNetwork::Trip& trip : block.network.trips) {
        std::optional<std::vector<CandidatePath>> paths =
            candidate_paths(block.network, trip, block.leader_costs, budget);
        if (!paths || paths->empty() || count(*paths) > kMostPathsPerTrip) return false;
        trips_.push_back({&block.network, trip.volume, block.gain, std::move(*paths)});
        find_payable(trips_.back());
      }
    }
    return true;
  }

  static void find_payable(TripChoice& trip) {
    for (int index = 0; index < count(trip.paths); ++index) {
      Stop::poll();
      WorkMeter::add(count(trip.paths) * (1.0 + count(trip.paths[index].tolled)));
      const CandidatePath& path = trip.paths[index];
      std::vector<double> highest;
      for (const int arc : path.tolled) highest.push_back(trip.network->arcs[arc].highest_toll);
      for (const CandidatePath& other : trip.paths) {
        const double dearest = other.cost + greatest_extra_toll(*trip.network, other, path);
        for (int k = 0; k < count(highest) && dearest < kInfinity; ++k) {
          if (std::ranges::binary_search(other.tolled, path.tolled[k])) continue;
          highest[k] =
              std::min(highest[k], std::max(0.0, dearest - path.cost) + tolerance::kLastDigits * dearest);
        }
      }
      for (int k = 0; k < count(highest); ++k) trip.payable[path.tolled[k]].push_back({index, highest[k]});
    }
  }

  // Beyond what any path can bear, a toll keeps all trips off its arcs. If nothing else depends on it,
  // lowering it to that value changes no trip's cost and loses no response.
  bool bound_tolls(const std::vector<int>& outside) {
    std::vector<bool> is_used_elsewhere(relaxation_.column_count());
    for (const int variable : outside) {
      if (variable < relaxation_.column_count()) continue;
      for (const Entry& term : relaxation_.terms_of(variable)) is_used_elsewhere[term.index] = true;
    }
    for (const Pair& pair : plugin_context_.transformed.program.pairs) is_used_elsewhere[pair.column] = true;
    for (const TripChoice& trip : trips_) {
      for (const auto& [arc, by_path] : trip.payable) {
        for (const auto& [column, rate] : trip.network->arcs[arc].toll) {
          const double range = relaxation_.upper[column] - relaxation_.lower[column];
          const bool is_free = !is_used_elsewhere[column] && relaxation_.cost[column] >= 0 &&
                               plugin_context_.problem.steps[column] == 0;
          widths_[column] =
              std::max(widths_[column], is_free ? std::min(range, largest_magnitude(by_path) / rate) : range);
        }
      }
    }
    return std::ranges::all_of(widths_, [](const auto& entry) { return entry.second < kInfinity; });
  }

  void add_trip(const TripChoice& trip, MasterProblem& master) const {
    double unit = 0;
    for (const CandidatePath& path : trip.paths) unit = std::max(unit, path.cost);
    if (unit == 0) unit = 1;
    const int cost = master.add_column(-kInfinity, kInfinity, -trip.gain * trip.volume * unit);
    const int first_path = cost + 1;
    SparseVector shares;
    SparseVector definition{{cost, -1}};
    for (const CandidatePath& path : trip.paths) {
      shares.push_back({master.add_column(0, 1, trip.volume * path.leader_cost), 1});
      definition.push_back({shares.back().index, path.cost / unit});
      Affine dearer{{{cost, -1}}, path.cost / unit};
      for (const int arc : path.tolled) add_toll(trip.network->arcs[arc], unit, master, dearer);
      master.add_row(std::move(dearer.terms), -dearer.constant, kInfinity);
    }
    master.add_row(std::move(shares), 1, 1);
    for (const auto& [arc, by_path] : trip.payable) {
      definition.push_back({add_payment(trip.network->arcs[arc], by_path, first_path, unit, master), 1});
    }
    master.add_row(std::move(definition), 0, 0);
  }

  void add_toll(const RoadNetwork::Arc& arc, double unit, const MasterProblem& master, Affine& sum) const {
    append(sum.terms, master.renumbered(arc.toll), 1 / unit);
    sum.constant -= dot(arc.toll, relaxation_.lower) / unit;
  }

  /// Returns the column of  toll * use.
  int add_payment(const RoadNetwork::Arc& arc, const SparseVector& payable, int first_path, double unit,
                  MasterProblem& master) const {
    double highest = 0;
    for (const auto& [column, rate] : arc.toll) highest += rate * widths_.at(column) / unit;
    const int use = master.add_column(0, 1, 0, 1);
    const int payment = master.add_column(0, kInfinity);
    SparseVector users{{use, -1}};
    SparseVector most{{payment, -1}};
    for (const auto& [path, toll] : payable) {
      users.push_back({first_path + path, 1});
      most.push_back({first_path + path, std::min(highest, toll / unit)});
    }
    master.add_row(std::move(users), 0, 0);
    master.add_row(std::move(most), 0, kInfinity);
    Affine unpaid{{{payment, -1}}, 0};
    add_toll(arc, unit, master, unpaid);
    master.add_row(unpaid.terms, -unpaid.constant, kInfinity);
    unpaid.terms.push_back({use, highest});
    master.add_row(std::move(unpaid.terms), -kInfinity, highest - unpaid.constant);
    return payment;
  }

  const PluginContext& plugin_context_;
  const lp::LinearProgram& relaxation_;
  LinearFollowerReader reader_;
  std::vector<bool> is_inside_;  ///< By variable: whether it belongs to a follower.
  std::vector<Block> blocks_;
  std::vector<TripChoice> trips_;
  std::map<int, double> widths_;  ///< By toll: how far above its lower bound it needs to go.
};

}  // namespace

std::optional<MasterProblem> make_path_master(const PluginContext& plugin_context) {
  return PathMasterBuilder(plugin_context).run();
}

}  // namespace biperp
