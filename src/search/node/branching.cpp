#include "search/node/branching.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/node/direction_branching.hpp"

namespace biperp::search {
namespace {

constexpr int kReliableSamples = 2;
constexpr int kProbePivots = 40;

/// Probing stops after this many candidates in a row fail to beat the best.
constexpr int kLookahead = 8;

/// Among more candidates than this, a few probes are too small a sample to repay their pivots.
constexpr int kMostProbedAmong = 200;

/// Added to each gain, as a share of the node's gap, so that a side that gains nothing does not hide the
/// other.
constexpr double kBaseGain = 0.05;
constexpr double kLeastBaseGain = 1e-6;

/// A node that has more than this share of the root's gap left has a large tree below it, and is always
/// probed.
constexpr double kThoroughShare = 0.5;

}  // namespace

std::vector<Literal> child_literals(const BranchingCandidate& candidate, int side, const Domain& domain) {
  std::vector<Literal> literals{candidate.sides[side]};
  Literal beyond = candidate.sides[1].negation();
  beyond.is_strict = false;
  if (side == 0 && beyond.form != candidate.sides[0].form && domain.truth(beyond) == Domain::Truth::open) {
    literals.push_back(beyond);
  }
  return literals;
}

Brancher::Brancher(const Problem& problem, const SolveContext& context, Domain& domain, HandlerSet& handlers,
                   const SearchSettings& settings, Pseudocosts pseudocosts)
    : domain_(domain),
      handlers_(handlers),
      may_probe_(settings.techniques.has(Technique::probing)),
      probing_counter_(settings.counter(Technique::probing)),
      direction_counter_(settings.counter(Technique::direction_branching)),
      pseudocosts_(std::move(pseudocosts)) {
  if (!settings.techniques.has(Technique::direction_branching)) return;
  directions_ = std::make_unique<DirectionBrancher>(problem, context);
  if (!directions_->has_cones()) directions_.reset();
}

Brancher::~Brancher() = default;

Brancher::Choice Brancher::estimated(const BranchingCandidate& candidate) const {
  return {candidate, {pseudocosts_.estimate(candidate, 0), pseudocosts_.estimate(candidate, 1)}};
}

// A blocker is good if the direction runs into it fast, and making it tight raises the bound.
std::optional<Brancher::Choice> Brancher::choose_by_direction(const BranchingCandidate& broken, double bound,
                                                              double cutoff) {
  TimedCall call(direction_counter_);
  const double gap = cutoff - bound;
  const auto gain = [this](const BranchingCandidate& pair, int side) {
    return pseudocosts_.estimate(pair, side);
  };
  std::optional<Choice> best;
  double best_score = 0;
  for (const auto& [candidate, side, rate] : directions_->blockers(broken, domain_, gap, gain)) {
    Choice choice = estimated(candidate);
    if (may_probe_ && pseudocosts_.samples(candidate, side) < kReliableSamples) {
      TimedCall probing(probing_counter_);
      probing.succeed_if(closes_by_probing(choice, side, bound, cutoff));
    }
    const double score = rate * (kBaseGain + choice.gains[side] / gap);
    if (!best || score > best_score || choice.is_closed[side]) {
      best = choice;
      best_score = score;
    }
    if (choice.is_closed[side]) break;
  }
  call.succeed_if(best.has_value());
  return best;
}

bool Brancher::is_reliable(const BranchingCandidate& candidate) const {
  return std::min(pseudocosts_.samples(candidate, 0), pseudocosts_.samples(candidate, 1)) >= kReliableSamples;
}

bool Brancher::closes_by_probing(Choice& choice, int side, double bound, double cutoff) {
  domain_.push();
  const lp::LpStatus status =
      domain_.assume(child_literals(choice.candidate, side, domain_)) && handlers_.propagate()
          ? domain_.lp().solve(lp::ProofLevel::prunes, {cutoff, kProbePivots})
          : lp::LpStatus::infeasible;
  const double reached = status == lp::LpStatus::infeasible ? kInfinity : domain_.lp().bound();
  choice.is_closed[side] = status == lp::LpStatus::infeasible || status == lp::LpStatus::cut_off;
  if (const DebugSolution* watching = domain_.debug_solution();
      watching != nullptr && choice.is_closed[side]) {
    watching->check_bound(reached, "a probe");
  }
  domain_.pop();
  if (status == lp::LpStatus::cut_off) choice.closed_bound = std::min(choice.closed_bound, reached);
  if (status != lp::LpStatus::infeasible && std::isfinite(reached)) {
    choice.gains[side] = std::max(0.0, reached - bound);
    pseudocosts_.record(choice.candidate, side, choice.gains[side]);
  }
  return choice.is_closed[side];
}

void Brancher::probe(Choice& choice, double bound, double cutoff) {
  TimedCall call(probing_counter_);
  call.succeed_if(closes_by_probing(choice, 0, bound, cutoff) || closes_by_probing(choice, 1, bound, cutoff));
}

Brancher::Choice Brancher::choose(const std::vector<BranchingCandidate>& candidates, double bound,
                                  double cutoff) {
  const double gap = cutoff - bound;
  if (std::isfinite(bound)) root_bound_ = std::min(root_bound_, bound);
  const bool is_thorough = gap > kThoroughShare * (cutoff - root_bound_);
  const double base = std::max(kLeastBaseGain, std::isfinite(gap) ? kBaseGain * gap : 0);
  const auto score = [base](const Choice& choice) {
    return (choice.gains[0] + base) * (choice.gains[1] + base);
  };

  std::vector<Choice> choices;
  choices.reserve(candidates.size());
  for (const BranchingCandidate& candidate : candidates) choices.push_back(estimated(candidate));
  // The pairs' handler is the first.
  const auto is_pair = [](const BranchingCandidate& candidate) { return candidate.handler == 0; };
  if (directions_ && std::isfinite(bound) && gap > 0 && std::ranges::all_of(candidates, is_pair)) {
    const BranchingCandidate& likeliest = std::ranges::max_element(choices, {}, score)->candidate;
    const std::optional<Choice> choice =
        directions_->covers(likeliest.id) ? choose_by_direction(likeliest, bound, cutoff) : std::nullopt;
    if (choice) return *choice;
  }
  std::ranges::stable_sort(choices, std::greater(), score);
  const bool is_worth_probing = count(choices) > 1 && count(choices) <= kMostProbedAmong;
  if (!may_probe_ || !is_worth_probing || !std::isfinite(bound)) return choices.front();

  const Choice* best = nullptr;
  int failures = 0;
  for (Choice& choice : choices) {
    if (is_thorough || !is_reliable(choice.candidate)) probe(choice, bound, cutoff);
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
