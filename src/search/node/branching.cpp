#include "search/node/branching.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {
namespace {

constexpr int kReliableSamples = 2;
constexpr int kProbePivots = 40;

/// Probing stops after this many candidates in a row fail to beat the best.
constexpr int kLookahead = 8;

/// Among more broken candidates than this, a few probes are too small a sample to repay their pivots.
constexpr int kMostProbedAmong = 200;

/// Added to each gain, as a share of the node's gap, so that a side that gains nothing does not hide the
/// other.
constexpr double kBaseGain = 0.05;
constexpr double kLeastBaseGain = 1e-6;

/// A node that has more than this share of the root's gap left has a large tree below it, and is always
/// probed.
constexpr double kThoroughShare = 0.5;

BranchingCandidate make_candidate(int id, const std::array<Literal, 2>& sides, const Point& point) {
  BranchingCandidate candidate{id, sides, {}};
  for (int side = 0; side < 2; ++side) {
    const Literal& literal = sides[side];
    const int variable = variable_of(literal.form);
    const double value = point.base[variable] + (point.direction.empty() ? 0 : point.direction[variable]);
    candidate.distances[side] = std::max(std::abs(value - literal.value), tolerance::kFeasible);
  }
  return candidate;
}

}  // namespace

std::vector<BranchingCandidate> branching_candidates(const Problem& problem, const LinearForms& forms,
                                                     const Point& point) {
  std::vector<BranchingCandidate> candidates;
  // The handlers take a slack below kZero for none, and then a limit's direction decides.
  const auto is_met = [&](const Literal& literal) {
    return point.meets(forms, literal, tolerance::kFeasible) &&
           (point.kind == Point::Kind::exact || point.meets(forms, literal));
  };
  for (int pair = 0; pair < count(problem.pairs); ++pair) {
    const std::array<Literal, 2>& sides = problem.pairs[pair];
    if (!is_met(sides[0]) && !is_met(sides[1])) candidates.push_back(make_candidate(pair, sides, point));
  }
  for (int column = 0; column < count(problem.steps); ++column) {
    const double step = problem.steps[column];
    if (step == 0) continue;
    // A rational ray from an integer point passes through integer points without end, so only its base
    // counts.
    const Point::Kind kind = point.kind == Point::Kind::far ? Point::Kind::exact : point.kind;
    const Point alone{kind,
                      {point.base[column]},
                      {kind == Point::Kind::limit ? point.direction[column] : 0},
                      point.is_precise};
    const double nearest = step * std::round(point.base[column] / step);
    const int sign = alone.sign(forms, form_of(0), nearest, tolerance::kFeasible);
    if (sign == 0) continue;
    const double floor = sign > 0 ? nearest : nearest - step;
    candidates.push_back(
        make_candidate(count(problem.pairs) + column,
                       {at_most(form_of(column), floor), at_least(form_of(column), floor + step)}, point));
  }
  return candidates;
}

std::vector<Literal> child_literals(const BranchingCandidate& candidate, int side, const Domain& domain) {
  std::vector<Literal> literals{candidate.sides[side]};
  Literal beyond = candidate.sides[1].negation();
  beyond.is_strict = false;
  if (side == 0 && beyond.form != candidate.sides[0].form && domain.truth(beyond) == Domain::Truth::open) {
    literals.push_back(beyond);
  }
  return literals;
}

Brancher::Brancher(const Problem& problem, const Propagator& propagator, bool may_probe)
    : propagator_(propagator), may_probe_(may_probe), records_(problem.pairs.size() + problem.steps.size()) {}

void Brancher::record(const BranchingCandidate& candidate, int side, double gain) {
  // Over a distance that is mere noise, the rate would swamp the record.
  if (candidate.distances[side] < tolerance::kCheck || !std::isfinite(gain)) return;
  for (Record* record : {&records_[candidate.id][side], &overall_}) {
    record->total += std::max(0.0, gain) / candidate.distances[side];
    ++record->samples;
  }
}

bool Brancher::is_reliable(const BranchingCandidate& candidate) const {
  return std::min(records_[candidate.id][0].samples, records_[candidate.id][1].samples) >= kReliableSamples;
}

Brancher::Choice Brancher::estimate(const BranchingCandidate& candidate) const {
  Choice choice{candidate};
  for (int side = 0; side < 2; ++side) {
    const Record& own = records_[candidate.id][side];
    const Record& record = own.samples > 0 ? own : overall_;
    choice.gains[side] = candidate.distances[side] * (record.samples > 0 ? record.total / record.samples : 1);
  }
  return choice;
}

void Brancher::probe(Choice& choice, Domain& domain, double bound, double cutoff) {
  for (int side = 0; side < 2; ++side) {
    domain.push();
    const lp::LpStatus status =
        domain.assume(child_literals(choice.candidate, side, domain)) && propagator_.run(domain)
            ? domain.lp().solve(lp::ProofLevel::prunes, {cutoff, kProbePivots})
            : lp::LpStatus::infeasible;
    const double reached = status == lp::LpStatus::infeasible ? kInfinity : domain.lp().bound();
    choice.is_closed[side] = status == lp::LpStatus::infeasible || status == lp::LpStatus::cut_off;
    if (const DebugSolution* watching = domain.debug_solution();
        watching != nullptr && choice.is_closed[side]) {
      watching->check_bound(reached, "a probe");
    }
    domain.pop();
    if (status == lp::LpStatus::cut_off) choice.closed_bound = std::min(choice.closed_bound, reached);
    if (status != lp::LpStatus::infeasible && std::isfinite(reached)) {
      choice.gains[side] = std::max(0.0, reached - bound);
      record(choice.candidate, side, choice.gains[side]);
    }
    if (choice.is_closed[side]) return;
  }
}

Brancher::Choice Brancher::choose(const std::vector<BranchingCandidate>& candidates, Domain& domain,
                                  double bound, double cutoff) {
  const double gap = cutoff - bound;
  if (std::isfinite(bound)) root_bound_ = std::min(root_bound_, bound);
  const bool is_thorough = gap > kThoroughShare * (cutoff - root_bound_);
  const double base = std::max(kLeastBaseGain, std::isfinite(gap) ? kBaseGain * gap : 0);
  const auto score = [base](const Choice& choice) {
    return (choice.gains[0] + base) * (choice.gains[1] + base);
  };

  std::vector<Choice> choices;
  choices.reserve(candidates.size());
  for (const BranchingCandidate& candidate : candidates) choices.push_back(estimate(candidate));
  std::ranges::stable_sort(choices, std::greater(), score);
  const bool is_worth_probing = count(choices) > 1 && count(choices) <= kMostProbedAmong;
  if (!may_probe_ || !is_worth_probing || !std::isfinite(bound)) return choices.front();

  const Choice* best = nullptr;
  int failures = 0;
  for (Choice& choice : choices) {
    if (is_thorough || !is_reliable(choice.candidate)) probe(choice, domain, bound, cutoff);
    if (choice.is_closed[0] || choice.is_closed[1]) return choice;
    if (best == nullptr || score(choice) > score(*best)) {
      best = &choice;
      failures = 0;
    } else if (++failures == kLookahead) {
      break;
    }
  }
  return *best;
}

}  // namespace biperp::search
