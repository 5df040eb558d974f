#include "search/node/direction_branching.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/partition.hpp"

namespace biperp::search {
namespace {

constexpr int kFewestConePairs = 3;

/// A cone's LP may take this many pivots for each of the nodes' LP, and for each of its own variables.
constexpr int kConePivotShare = 5;

/// The size of the tree below a child, as a share of its parent's, if it closes this share of the gap. A tree
/// grows with a high power of its gap, and even a child that closes it all takes a node.
double subtree_weight(double closed_share) {
  constexpr double kOneNode = 1e-3;
  const double left = 1 - 0.9 * std::min(1.0, closed_share);
  const double cube = left * left * left;
  return cube * cube + kOneNode;
}

int place_in(const std::vector<int>& variables, int variable) {
  return static_cast<int>(std::ranges::lower_bound(variables, variable) - variables.begin());
}

}  // namespace

DirectionBrancher::DirectionBrancher(const Problem& problem, const SolveContext& context)
    : problem_(problem), context_(context) {
  if (problem.pairs.empty() || !problem.products.empty() || !problem.switches.empty()) return;
  const lp::LinearProgram& relaxation = problem.relaxation;
  Partition partition(relaxation.variable_count());
  for (int row = 0; row < relaxation.row_count(); ++row) {
    for (const Entry& term : relaxation.rows[row]) {
      partition.join(relaxation.column_count() + row, term.index);
    }
  }
  std::vector<std::vector<int>> pairs_at(relaxation.variable_count());
  for (int pair = 0; pair < count(problem.pairs); ++pair) {
    for (const Literal& side : problem.pairs[pair]) {
      pairs_at[partition.find(variable_of(side.form))].push_back(pair);
    }
  }
  cone_of_.assign(problem.pairs.size(), -1);
  for (std::vector<int>& variables : partition.groups()) {
    const std::vector<int>& pairs = pairs_at[partition.find(variables.front())];
    // A pair that is listed twice has both of its sides here.
    if (count(pairs) >= kFewestConePairs && std::ranges::adjacent_find(pairs) == pairs.end()) {
      add_cone(std::move(variables), pairs);
    }
  }
}

// Adds nothing if the variables do not form a cone.
void DirectionBrancher::add_cone(std::vector<int> variables, const std::vector<int>& pairs) {
  const lp::LinearProgram& relaxation = problem_.relaxation;
  std::vector<std::optional<double>> apexes(variables.size());
  const auto agrees = [&apexes](int place, double value) {
    if (std::isfinite(value) && !apexes[place]) apexes[place] = value;
    return std::isinf(value) || apexes[place] == value;
  };
  for (int place = 0; place < count(variables); ++place) {
    const int variable = variables[place];
    if (variable < relaxation.column_count()) {
      if (relaxation.cost[variable] != 0 || problem_.steps[variable] > 0) return;
      apexes[place] = 0;
    }
    if (!agrees(place, relaxation.lower[variable]) || !agrees(place, relaxation.upper[variable])) return;
  }
  DualCone cone;
  for (const int pair : pairs) {
    const std::array<Literal, 2>& sides = problem_.pairs[pair];
    const int side = std::ranges::binary_search(variables, variable_of(sides[0].form)) ? 0 : 1;
    const int place = place_in(variables, variable_of(sides[side].form));
    if (!agrees(place, sides[side].value)) return;
    cone.members.push_back({pair, side, 1 + place});
  }
  for (const std::optional<double>& apex : apexes) cone.apexes.push_back(apex.value_or(0));
  if (largest_magnitude(cone.apexes) == 0) return;
  for (const int pair : pairs) cone_of_[pair] = count(cones_);
  cone.variables = std::move(variables);
  cones_.push_back(std::move(cone));
}

lp::LinearProgram DirectionBrancher::homogeneous_lp(const DualCone& cone) const {
  const lp::LinearProgram& relaxation = problem_.relaxation;
  lp::LinearProgram result;
  result.add_column(0, kInfinity, -1);
  for (int place = 0; place < count(cone.variables); ++place) {
    if (cone.variables[place] < relaxation.column_count()) {
      result.add_column(0, 0);
      continue;
    }
    SparseVector terms{{0, -cone.apexes[place]}};
    for (const auto& [column, value] : relaxation.terms_of(cone.variables[place])) {
      terms.push_back({1 + place_in(cone.variables, column), value});
    }
    compress(terms);
    result.add_row(std::move(terms), 0, 0);
  }
  return result;
}

// A side that the point meets is at the distance 0.
BranchingCandidate DirectionBrancher::candidate_of(int pair, int handler, const Domain& node) const {
  BranchingCandidate candidate{pair, problem_.pairs[pair], {}, handler};
  for (int side = 0; side < 2; ++side) {
    const Literal& literal = candidate.sides[side];
    const double value = node.lp().values()[variable_of(literal.form)];
    candidate.distances[side] = std::max(0.0, literal.side() * (literal.value - value));
  }
  return candidate;
}

std::vector<DirectionBrancher::Blocker> DirectionBrancher::blockers(const BranchingCandidate& broken,
                                                                    const Domain& node, double gap,
                                                                    const Gain& gain) {
  DualCone& cone = cones_[cone_of_[broken.id]];
  if (!cone.lp) cone.lp = std::make_unique<lp::Solver>(homogeneous_lp(cone), context_);
  lp::Solver& lp = *cone.lp;
  const int allowance = kConePivotShare * count(cone.variables);
  if (lp.pivots() > allowance + kConePivotShare * node.lp().pivots()) return {};
  const lp::LinearProgram& bounds = node.lp().problem();
  for (int place = 0; place < count(cone.variables); ++place) {
    const int variable = cone.variables[place];
    lp.set_bounds(1 + place, bounds.lower[variable] >= cone.apexes[place] ? 0 : -kInfinity,
                  bounds.upper[variable] <= cone.apexes[place] ? 0 : kInfinity);
  }
  std::vector<const Member*> open;
  for (const Member& member : cone.members) {
    const BranchingCandidate candidate = candidate_of(member.pair, broken.handler, node);
    const Literal& dual = candidate.sides[member.dual_side];
    const Literal& primal = candidate.sides[1 - member.dual_side];
    if (candidate.distances[1 - member.dual_side] <= tolerance::around(tolerance::kZero, primal.value) ||
        node.truth(dual) != Domain::Truth::open || node.truth(primal) != Domain::Truth::open) {
      continue;
    }
    const double weight = subtree_weight(gain(candidate, 1 - member.dual_side) / gap);
    const double lower = lp.problem().lower[member.variable];
    const double upper = lp.problem().upper[member.variable];
    lp.set_bounds(member.variable, dual.is_upper ? lower : -weight, dual.is_upper ? weight : upper);
    open.push_back(&member);
  }
  if (lp.solve(lp::ProofLevel::bound, {kInfinity, allowance}) != lp::LpStatus::optimal) return {};

  std::vector<Blocker> found;
  for (const Member* member : open) {
    // The reduced cost at the bound w_k is A_k h.
    const double rate =
        problem_.pairs[member->pair][member->dual_side].side() * lp.reduced_cost(member->variable);
    if (rate > 0) {
      found.push_back({candidate_of(member->pair, broken.handler, node), 1 - member->dual_side, rate});
    }
  }
  std::ranges::stable_sort(found, std::greater(), &Blocker::rate);
  return found;
}

}  // namespace biperp::search
