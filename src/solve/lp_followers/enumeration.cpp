// Where LP followers depend only on some of the leader's integers, this branches on those before any pair. A
// node's bound comes from two small LPs: the follower's, and the leader's over that one's best responses.
//
// If the leader is not in the follower's costs, any response ŷ that is feasible for all of a node's choices
// gives the cut  c'y <= c'ŷ.  So the node is split by the integers that could make ŷ infeasible, and the last
// child, in which none of them moves, gets the cut. If the leader uses no multiplier, its LP has none.
#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "solve/lp_followers/face_lp.hpp"
#include "solve/lp_followers/linking_integers.hpp"
#include "solve/lp_followers/response_solver.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

/// The integers go first if their choices have no more bits than this share of the follower's pairs, or this
/// number for a leader that uses multipliers. Its LP is the node's own, and only its leaves are cheaper here.
constexpr double kBitsPerPair = 0.25;
constexpr double kBitsWithMultipliers = 10;

struct EnumerationData {
  const search::Problem& problem;
  const SolveContext& context;
  LinearFollower follower;
  LinkingIntegers linking;
  std::vector<int> variables;  ///< Of the leader's LP.
  bool has_value_cuts;
  bool branches;
};

class Enumeration final : public search::Relaxator {
 public:
  explicit Enumeration(std::shared_ptr<const EnumerationData> data)
      : data_(std::move(data)), follower_(data_->follower), linking_(data_->linking) {}

  std::string name() const override { return std::string(name_of(Technique::enumeration)); }
  std::unique_ptr<Relaxator> clone() const override { return std::make_unique<Enumeration>(data_); }

  search::RelaxatorResult examine(search::Domain& node, double cutoff) override {
    const lp::LinearProgram& bounds = node.lp().problem();
    const std::optional<Box> box = linking_.box_within(bounds.lower, bounds.upper);
    if (!box) return {kInfinity};
    const bool is_leaf = box->lower == box->upper;
    if (!is_leaf && !data_->branches) return {};
    if (!is_leaf && !data_->has_value_cuts) return {-kInfinity, branches_on(free_in(*box), *box)};
    if (!response_) start();
    keep_to(*box, bounds);
    search::RelaxatorResult result = is_leaf ? examine_leaf(*box, cutoff) : examine_inner(*box, cutoff);
    if (result.bound < cutoff && is_leaf &&
        !std::ranges::all_of(literals_, [&](auto it) { return node.infer(it); })) {
      return {kInfinity};
    }
    return result;
  }

 private:
  using Box = LinkingIntegers::Box;

  void start() {
    response_.emplace(follower_, data_->context);
    leader_.emplace(data_->problem.relaxation, data_->variables, data_->context);
    if (data_->has_value_cuts) cost_row_ = leader_->add_row(follower_cost());
    response_->lp().push();
  }

  SparseVector follower_cost() const {
    SparseVector terms;
    for (int index = 0; index < count(follower_.columns); ++index) {
      terms.push_back({follower_.columns[index], response_->lp().problem().cost[index]});
    }
    compress(terms);
    return terms;
  }

  void keep_to(const Box& box, const lp::LinearProgram& bounds) {
    const lp::LinearProgram& root = data_->problem.relaxation;
    literals_.clear();
    if (!data_->problem.switches.empty()) {
      lower_ = bounds.lower;
      upper_ = bounds.upper;
    }
    for (int index = 0; index < count(box.lower); ++index) {
      const int column = follower_.parameters[index].column;
      if (box.lower[index] > root.lower[column]) {
        literals_.push_back(search::at_least(search::form_of(column), box.lower[index]));
      }
      if (box.upper[index] < root.upper[column]) {
        literals_.push_back(search::at_most(search::form_of(column), box.upper[index]));
      }
      if (!lower_.empty()) {
        std::tie(lower_[column], upper_[column]) = std::pair(box.lower[index], box.upper[index]);
      }
    }
    add_switch_literals(data_->problem, lower_, upper_, literals_);
  }

  /// The least that the leader's LP allows, where the follower's cost is at most this.
  double leader_bound(const std::vector<search::Literal>& literals, double cost, double cutoff) {
    leader_->keep_to(literals);
    if (cost_row_ >= 0) leader_->lp().set_bounds(cost_row_, -kInfinity, cost);
    const lp::LpStatus status = leader_->solve(cutoff);
    if (status == lp::LpStatus::infeasible) return kInfinity;
    return status == lp::LpStatus::failed ? -kInfinity : leader_->lp().bound();
  }

  // Each leaf starts from the basis of the last inner node, which is most often its parent.
  search::RelaxatorResult examine_leaf(const Box& box, double cutoff) {
    response_->lp().pop();
    response_->lp().push();
    const lp::LpStatus status = response_->solve(box.lower);
    if (status == lp::LpStatus::infeasible) return {kInfinity};
    const std::optional<FollowerOptimum> optimum =
        status == lp::LpStatus::optimal ? response_->confirm() : std::nullopt;
    if (!optimum) return {};
    const double cost = optimum->cost + optimum->cost_error;
    search::RelaxatorResult result;
    if (data_->has_value_cuts && (result.bound = leader_bound(literals_, cost, cutoff)) >= cutoff) {
      return result;
    }

    result.region = literals_;
    optimum->add_faces(follower_, result.region);
    if (!data_->has_value_cuts) result.bound = leader_bound(result.region, cost, cutoff);
    if (SparseVector terms = follower_cost(); result.bound < cutoff && !terms.empty()) {
      result.cuts.push_back(search::make_cut(scaled(std::move(terms), -1), -cost, std::abs(cost)));
    }
    return result;
  }

  search::RelaxatorResult examine_inner(const Box& box, double cutoff) {
    const std::vector<double> corner = linking_.idle_corner(box);
    response_->lp().pop();
    const lp::LpStatus status = response_->solve(corner);
    const std::optional<FollowerOptimum> optimum =
        status == lp::LpStatus::optimal ? response_->confirm() : std::nullopt;
    response_->lp().push();
    std::vector<int> movers = optimum ? threats_to(optimum->values, corner, box) : free_in(box);
    const double bound =
        leader_bound(literals_, movers.empty() ? optimum->cost + optimum->cost_error : kInfinity, cutoff);
    if (bound >= cutoff) return {bound};
    if (movers.empty()) movers = free_in(box);
    std::vector<search::Literal> branches = branches_on(movers, box);
    if (!leads_to_leaf(movers.front(), branches.front(), box)) put_strongest_first(branches, cutoff);
    return {bound, std::move(branches)};
  }

  bool leads_to_leaf(int index, const search::Literal& branch, Box box) const {
    (branch.is_upper ? box.upper : box.lower)[index] = branch.value;
    return !linking_.narrow(box) || box.lower == box.upper;
  }

  /// An integer is idle in all the children after its own, so those that soon end should come early.
  void put_strongest_first(std::vector<search::Literal>& branches, double cutoff) {
    std::vector<std::pair<double, search::Literal>> scored;
    leader_->keep_to({});
    for (const search::Literal& branch : branches) {
      literals_.push_back(branch);
      leader_->lp().push();
      const double bound = std::min(cutoff, leader_bound(literals_, kInfinity, cutoff));
      leader_->keep_to({});
      leader_->lp().pop();
      literals_.pop_back();
      scored.emplace_back(static_cast<float>(bound), branch);  // Rounding error must not break the ties.
    }
    std::ranges::stable_sort(scored, std::greater(), [](const auto& it) { return it.first; });
    std::ranges::transform(scored, branches.begin(), [](const auto& it) { return it.second; });
  }

  static std::vector<int> free_in(const Box& box) {
    std::vector<int> indices;
    for (int index = 0; index < count(box.lower); ++index) {
      if (!box.is_fixed(index)) indices.push_back(index);
    }
    return indices;
  }

  /// For one side of a row. `moves` has, by variable, its integer and how far that can go.
  static void add_threats(const SparseVector& row, double sign, double slack, const SparseVector& moves,
                          std::vector<double>& threats) {
    const auto harm = [&](const Entry& term) {
      return std::max(0.0, sign * term.value * moves[term.index].value);
    };
    double total = 0;
    for (const Entry& term : row) total += harm(term);
    if (total == 0 || total - slack <= tolerance::kRounding * total) return;
    for (const Entry& term : row) {
      if (harm(term) > 0) threats[moves[term.index].index] += (total - slack) / total;
    }
  }

  /// The integers without whose moves from the corner the response stays feasible. The largest threat is
  /// first.
  std::vector<int> threats_to(const std::vector<double>& values, const std::vector<double>& corner,
                              const Box& box) const {
    const lp::LinearProgram& program = follower_.program;
    std::vector<double> threats(corner.size());
    SparseVector moves(program.column_count(), {-1, 0});
    for (const int index : free_in(box)) {
      const int variable = follower_.parameters[index].variable;
      if (variable >= 0) moves[variable] = {index, box.lower[index] + box.upper[index] - 2 * corner[index]};
    }
    for (int row = 0, variable = program.column_count(); row < program.row_count(); ++row, ++variable) {
      add_threats(program.rows[row], 1, program.upper[variable] - values[variable], moves, threats);
      add_threats(program.rows[row], -1, values[variable] - program.lower[variable], moves, threats);
    }
    for (const LinearFollower::Switch& each : follower_.switches) {
      const bool is_idle = values[each.product] == 0 && values[each.difference] == 0;
      if (!is_idle && !box.is_fixed(each.parameter)) threats[each.parameter] += 1;
      for (const Entry& term : program.rows[each.difference - program.column_count()]) {
        if (moves[term.index].index >= 0) threats[moves[term.index].index] += 1;
      }
    }
    std::vector<int> indices = free_in(box);
    std::erase_if(indices, [&threats](int index) { return threats[index] == 0; });
    std::ranges::stable_sort(indices, std::greater(), [&threats](int index) { return threats[index]; });
    return indices;
  }

  /// Each literal takes an integer from its idle end, to the far half of its range.
  std::vector<search::Literal> branches_on(const std::vector<int>& indices, const Box& box) const {
    std::vector<search::Literal> literals;
    for (const int index : indices) {
      const int column = follower_.parameters[index].column;
      const double step = data_->problem.steps[column];
      const double middle = step * std::floor((box.lower[index] + box.upper[index]) / 2 / step);
      literals.push_back(linking_.idles_at_upper(index)
                             ? search::at_most(search::form_of(column), middle)
                             : search::at_least(search::form_of(column), middle + step));
    }
    return literals;
  }

  std::shared_ptr<const EnumerationData> data_;
  const LinearFollower& follower_;
  const LinkingIntegers& linking_;
  std::optional<ResponseSolver> response_;
  std::optional<FaceLp> leader_;
  int cost_row_ = -1;
  std::vector<search::Literal> literals_;  ///< Of the node's box, with its switches.
  std::vector<double> lower_;
  std::vector<double> upper_;
};

/// The relaxation's variables without the multipliers and their rows. Nothing if the leader needs those.
std::optional<std::vector<int>> primal_variables(const PluginContext& plugin_context,
                                                 const LinearFollower& follower) {
  const lp::LinearProgram& relaxation = plugin_context.problem.relaxation;
  std::vector<bool> is_dual(relaxation.variable_count());
  for (const int column : follower.dual_columns) {
    if (relaxation.cost[column] != 0) return std::nullopt;
    is_dual[column] = true;
  }
  const int leader_rows = count(plugin_context.transformed.program.rows);
  for (int row = 0; row < relaxation.row_count(); ++row) {
    if (std::ranges::none_of(relaxation.rows[row],
                             [&is_dual](const Entry& term) { return is_dual[term.index]; })) {
      continue;
    }
    if (row < leader_rows) return std::nullopt;
    is_dual[relaxation.column_count() + row] = true;
  }
  std::vector<int> variables;
  for (int variable = 0; variable < count(is_dual); ++variable) {
    if (!is_dual[variable]) variables.push_back(variable);
  }
  return variables;
}

}  // namespace

std::unique_ptr<search::Relaxator> make_enumeration(const PluginContext& plugin_context) {
  const search::Problem& problem = plugin_context.problem;
  if (problem.pairs.empty()) return nullptr;
  const LinearFollowerReader reader(plugin_context);
  if (reader.blocks().empty()) return nullptr;
  LinearFollower follower = reader.read(reader.blocks());
  std::optional<LinkingIntegers> linking = LinkingIntegers::of(follower, problem);
  if (!linking) return nullptr;
  const std::optional<LinkingIntegers::Box> box =
      linking->box_within(problem.relaxation.lower, problem.relaxation.upper);
  if (!box) return nullptr;

  std::optional<std::vector<int>> variables = primal_variables(plugin_context, follower);
  const bool has_value_cuts = variables && !follower.has_parameters_in_costs();
  if (!has_value_cuts) {
    variables.emplace(problem.relaxation.variable_count());
    std::iota(variables->begin(), variables->end(), 0);
  }
  const double most_bits =
      std::min(kBitsPerPair * count(follower.sides), has_value_cuts ? kInfinity : kBitsWithMultipliers);
  const bool branches = linking->bits(*box) <= most_bits;
  return std::make_unique<Enumeration>(std::make_shared<const EnumerationData>(
      EnumerationData{problem, plugin_context.context, std::move(follower), std::move(*linking),
                      std::move(*variables), has_value_cuts, branches}));
}

}  // namespace biperp
