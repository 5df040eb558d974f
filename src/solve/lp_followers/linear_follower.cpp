#include "solve/lp_followers/linear_follower.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "solve/relaxation.hpp"

namespace biperp {
namespace {

class FollowerBuilder {
 public:
  FollowerBuilder(const TransformedProblem& transformed, const std::vector<const search::Switch*>& switch_of)
      : transformed_(transformed), program_(transformed.program), switch_of_(switch_of) {}

  LinearFollower build(const std::vector<const FollowerBlock*>& blocks) {
    for (const FollowerBlock* block : blocks) add_columns(*block);
    for (const FollowerBlock* block : blocks) {
      Stop::poll();
      add_costs(*block->kkt);
      for (const PairIndex pair : block->kkt->constraints) rows_.emplace_back(pair, row_of(pair));
    }
    for (auto& [pair, terms] : rows_) add_row(pair, std::move(terms));
    for (int index = 0; index < count(differences_); ++index) {
      follower_.switches[index].difference =
          follower_.program.add_row(std::move(differences_[index]), -kInfinity, kInfinity);
    }
    return std::move(follower_);
  }

 private:
  void add_columns(const FollowerBlock& block) {
    for (const PairIndex index : block.kkt->stationarity) {
      const Pair& pair = program_.pairs[index];
      const Column& column = program_.columns[pair.column];
      const int variable = variables_[pair.column] = follower_.program.add_column(column.lower, column.upper);
      follower_.columns.push_back(pair.column);
      if (column.lower == column.upper) continue;
      const search::FormIndex own = search::form_of(pair.column);
      const search::FormIndex function = pair_form(program_, index);
      if (std::isfinite(column.lower)) {
        add_side({variable, 1, search::at_most(own, column.lower),
                  search::at_most(function, greatest_form(pair))});
      }
      if (std::isfinite(column.upper)) {
        add_side({variable, -1, search::at_least(own, column.upper),
                  search::at_least(function, least_form(pair))});
      }
    }
    for (const PairIndex pair : block.kkt->constraints) add_dual_column(program_.pairs[pair].column);
  }

  // With a leeway that has no end, one side of a pair always holds.
  void add_side(const LinearFollower::Side& side) {
    if (std::isfinite(side.is_tight.value) && std::isfinite(side.has_no_multiplier.value)) {
      follower_.sides.push_back(side);
    }
  }

  void add_dual_column(int column) {
    if (dual_columns_.insert(column).second) follower_.dual_columns.push_back(column);
  }

  /// A switch of multipliers is one too.
  bool is_dual(int column) {
    const search::Switch* found = switch_of_[column];
    const auto is_multiplier = [this](const Entry& term) { return dual_columns_.contains(term.index); };
    if (found != nullptr && std::ranges::all_of(found->term.second.terms, is_multiplier)) {
      add_dual_column(column);
    }
    return dual_columns_.contains(column);
  }

  int parameter_of(int column) {
    const auto [place, is_new] = parameters_.try_emplace(column, count(follower_.parameters));
    if (is_new) follower_.parameters.push_back({column});
    return place->second;
  }

  LinearFollower::Parameter& add_leeway(PairIndex pair) {
    return follower_.parameters.emplace_back(LinearFollower::Parameter{-1, pair});
  }

  /// Each block's costs get a unit of their own.
  void add_costs(const KktPairs& kkt) {
    SparseVector sizes;
    for (const PairIndex pair : kkt.stationarity) {
      const Affine& function = program_.pairs[pair].function;
      sizes.push_back({0, transformed_.weights[pair] * function.constant});
      for (const auto& [column, value] : function.terms) {
        if (!is_dual(column)) sizes.push_back({0, transformed_.weights[pair] * value});
      }
    }
    const double unit = central_unit(without_noise(std::move(sizes)));
    for (const PairIndex pair : kkt.constraints) {
      follower_.multipliers.push_back({program_.pairs[pair].column, transformed_.weights[pair] / unit});
    }
    for (const PairIndex index : kkt.stationarity) {
      const Pair& pair = program_.pairs[index];
      const int variable = variables_[pair.column];
      const double weight = transformed_.weights[index] / unit;
      follower_.program.cost[variable] = weight * pair.function.constant;
      for (const auto& [column, value] : pair.function.terms) {
        if (is_dual(column)) continue;
        const int parameter = parameter_of(column);
        follower_.parameters[parameter].costs.push_back({variable, weight * value});
      }
      if (pair.has_leeway()) add_leeway(index).costs.push_back({variable, weight});
    }
  }

  int variable_of(int column) {
    if (const auto known = variables_.find(column); known != variables_.end()) return known->second;
    const search::Switch* found = switch_of_[column];
    const int variable = variables_[column] = follower_.program.add_column(0, 0);
    if (found == nullptr) {
      const int parameter = parameter_of(column);
      return follower_.parameters[parameter].variable = variable;
    }
    SparseVector difference = scaled(in_variables(found->term.second.terms), -found->on);
    difference.push_back({variable, 1});
    compress(difference);
    differences_.push_back(std::move(difference));
    follower_.switches.push_back({parameter_of(found->term.first.variable), found->on, variable, 0});
    return variable;
  }

  SparseVector in_variables(SparseVector terms) {
    for (Entry& term : terms) term.index = variable_of(term.index);
    return terms;
  }

  SparseVector row_of(PairIndex index) {
    SparseVector terms = in_variables(program_.pairs[index].function.terms);
    if (program_.pairs[index].has_leeway()) {
      terms.push_back({add_leeway(index).variable = follower_.program.add_column(0, 0), 1});
    }
    compress(terms);
    return terms;
  }

  /// A multiplier is free, or at least 0, or is fixed at 0 because its row is never tight.
  void add_row(PairIndex index, SparseVector terms) {
    const Pair& pair = program_.pairs[index];
    const Column& multiplier = program_.columns[pair.column];
    const double bound = -pair.function.constant;
    const bool is_equation = std::isinf(multiplier.lower);
    const bool is_idle = std::isfinite(multiplier.upper);
    const int variable = follower_.program.add_row(std::move(terms), is_idle ? -kInfinity : bound,
                                                   is_equation ? bound : kInfinity);
    if (is_equation || is_idle) return;
    add_side({variable, 1, search::at_most(pair_form(program_, index), greatest_form(pair)),
              search::at_most(search::form_of(pair.column), 0)});
  }

  const TransformedProblem& transformed_;
  const Program& program_;
  const std::vector<const search::Switch*>& switch_of_;
  LinearFollower follower_;
  std::unordered_map<int, int> variables_;  ///< These two are by the search's column.
  std::unordered_map<int, int> parameters_;
  std::unordered_set<int> dual_columns_;
  std::vector<std::pair<PairIndex, SparseVector>> rows_;  ///< These two wait until all the columns are known.
  std::vector<SparseVector> differences_;
};

}  // namespace

bool LinearFollower::has_parameters_in_costs() const {
  return std::ranges::any_of(parameters, [](const Parameter& it) { return !it.costs.empty(); });
}

bool LinearFollower::has_parameters_in_rows() const {
  return !switches.empty() ||
         std::ranges::any_of(parameters, [](const Parameter& it) { return it.variable >= 0; });
}

bool LinearFollower::has_leeway() const {
  return std::ranges::any_of(parameters, [](const Parameter& it) { return it.column < 0; });
}

LinearFollowerReader::LinearFollowerReader(const PluginContext& plugin_context)
    : transformed_(plugin_context.transformed), switch_of_(transformed_.program.columns.size()) {
  const Program& program = transformed_.program;
  for (const search::Switch& each : plugin_context.problem.switches) switch_of_[each.term.column] = &each;
  std::vector<bool> is_primal(program.columns.size());
  for (const FollowerBlock& block : transformed_.blocks) {
    for (const int column : block.part.columns) is_primal[column] = true;
  }
  // A derivative that depends on a follower's variable is a QP's, or belongs to a third level.
  const auto is_linear = [&](PairIndex index) {
    const Pair& pair = program.pairs[index];
    return program.columns[pair.column].level == kLeader &&
           program.columns[pair.column].lower <= program.columns[pair.column].upper &&
           std::ranges::none_of(pair.function.terms,
                                [&](const Entry& term) { return is_primal[term.index]; });
  };
  for (const FollowerBlock& block : transformed_.blocks) {
    if (block.kkt && std::ranges::all_of(block.kkt->stationarity, is_linear)) blocks_.push_back(&block);
  }
}

LinearFollower LinearFollowerReader::read(const std::vector<const FollowerBlock*>& blocks) const {
  return FollowerBuilder(transformed_, switch_of_).build(blocks);
}

void add_switch_literals(const search::Problem& problem, const std::vector<double>& lower,
                         const std::vector<double>& upper, std::vector<search::Literal>& literals) {
  for (const search::Switch& each : problem.switches) {
    const int binary = each.term.first.variable;
    if (lower[binary] < upper[binary]) continue;
    const search::FormIndex form = search::form_of(lower[binary] == 0 ? each.term.column : each.difference);
    literals.insert(literals.end(), {search::at_most(form, 0), search::at_least(form, 0)});
  }
}

}  // namespace biperp
