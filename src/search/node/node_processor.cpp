#include "search/node/node_processor.hpp"

#include <algorithm>
#include <cmath>

#include "math/lp/certificate.hpp"
#include "search/node/confirmation.hpp"
#include "search/node/interior.hpp"
#include "search/node/witness.hpp"

namespace biperp::search {
namespace {

/// Cutting goes on while a round closes this share of the gap.
constexpr double kLeastProgress = 0.05;
constexpr double kLeastRootProgress = 0.003;
constexpr int kRootRounds = 30;

NodeResult done(double bound) { return {NodeResult::Kind::done, bound, {}, {}}; }
NodeResult unsure(double bound) { return {NodeResult::Kind::unsure, bound, {}, {}}; }

}  // namespace

NodeProcessor::NodeProcessor(const Problem& problem, LinearForms& forms, Domain& domain, Incumbent& incumbent,
                             bool confirms_points)
    : problem_(problem),
      forms_(forms),
      domain_(domain),
      incumbent_(incumbent),
      confirms_points_(confirms_points) {
  for (const std::unique_ptr<ConstraintHandler>& handler : problem.handlers)
    handlers_.push_back(handler->clone());
}

NodeResult NodeProcessor::examine(const std::string& finder, int cut_rounds) {
  finder_ = finder;
  // 1. Bound the node. Only a point that is to be judged needs confirming: a candidate is right whatever the
  // point.
  NodeResult result = solve_with_cuts(cut_rounds, kLeastProgress);
  if (result.kind == NodeResult::Kind::whole) result = solve_relaxation(lp::ProofLevel::point);
  result = settle(std::move(result));
  if (result.kind != NodeResult::Kind::unsure) return result;

  const double bound = result.bound;
  result = settle(solve_relaxation(lp::ProofLevel::precise));
  result.bound = std::max(result.bound, bound);
  return result;
}

NodeResult NodeProcessor::settle(NodeResult result) {
  // 2. Split a pair or an integer.
  if (result.kind == NodeResult::Kind::candidates) return seek_advice(std::move(result));
  if (result.kind != NodeResult::Kind::whole) return result;

  // 3 and 4. The handlers accept the optimum, or give a clause that a point of the node breaks.
  result = enforce(relaxed_, result.bound);
  if (result.kind == NodeResult::Kind::done || domain_.missed_by(relaxed_).empty()) return result;
  if (result.kind == NodeResult::Kind::unsure && !relaxed_.is_precise) return result;

  // 5 and 6. The optimum misses a strict inequality of the node.
  return move_inside(result.bound);
}

NodeResult NodeProcessor::solve_relaxation(lp::ProofLevel proof) {
  lp::Solver& lp = domain_.lp();
  lp::LpStatus status = lp.solve(proof, {incumbent_.cutoff()});
  if (proof == lp::ProofLevel::precise &&
      (status == lp::LpStatus::optimal || status == lp::LpStatus::cut_off) &&
      domain_.loosen_rounded_rows(incumbent_.objective_tolerance.tie(lp.bound()))) {
    status = lp.solve(proof, {incumbent_.cutoff()});
  }
  if (status == lp::LpStatus::infeasible || status == lp::LpStatus::cut_off) return done(lp.bound());
  if (status != lp::LpStatus::optimal && status != lp::LpStatus::unbounded) return unsure(-kInfinity);

  relaxed_ = {Point::Kind::exact, domain_.lp_values(), {}, proof == lp::ProofLevel::precise};
  if (status == lp::LpStatus::unbounded) {
    relaxed_.kind = Point::Kind::far;
    relaxed_.direction.assign(lp.ray().begin(), lp.ray().begin() + count(relaxed_.base));
  }
  std::vector<BranchingCandidate> candidates = branching_candidates(problem_, forms_, relaxed_);
  if (candidates.empty()) return {NodeResult::Kind::whole, lp.bound(), {}, {}};
  return {NodeResult::Kind::candidates, lp.bound(), std::move(candidates), {}};
}

void NodeProcessor::cut_deeply() {
  if (!problem_.separators.empty()) solve_with_cuts(kRootRounds, kLeastRootProgress);
}

NodeResult NodeProcessor::solve_with_cuts(int rounds, double least_progress) {
  NodeResult result = solve_relaxation(lp::ProofLevel::bound);
  for (; rounds > 0 && !result.candidates.empty(); --rounds) {
    std::vector<Cut> cuts;
    for (const auto& separator : problem_.separators) {
      separator->separate(relaxed_, domain_.lp().problem(), cuts);
    }
    if (cuts.empty()) break;
    for (Cut& cut : cuts) domain_.add_cut(std::move(cut));
    const double before = result.bound;
    result = solve_relaxation(lp::ProofLevel::bound);
    const double gap = incumbent_.cutoff() - before;
    if (std::isfinite(gap) && result.bound - before < least_progress * gap) break;
  }
  return result;
}

// A clause with one way left to hold is a cut, and comes before any candidate.
NodeResult NodeProcessor::seek_advice(NodeResult result) {
  if (relaxed_.kind != Point::Kind::exact) return result;
  const Clause* cut = domain_.broken_by(relaxed_, 1);
  for (int handler = 0; handler < count(handlers_) && cut == nullptr; ++handler) {
    EnforcementResult advice = handlers_[handler]->advise(relaxed_, forms_);
    try_repair(relaxed_, std::move(advice.repair));
    if (advice.kind != EnforcementResult::Kind::objects) continue;
    domain_.learn(advice.clause);
    cut = domain_.broken_by(relaxed_, 1);
  }
  if (result.bound >= incumbent_.cutoff()) return done(result.bound);
  return cut == nullptr ? result : NodeResult{NodeResult::Kind::clause, result.bound, {}, *cut};
}

NodeResult NodeProcessor::move_inside(double bound) {
  if (relaxed_.kind == Point::Kind::exact) {
    const Interior optimum = find_optimal_interior(domain_, relaxed_);
    if (optimum.kind == Interior::Kind::found) return enforce(optimum.point, bound);
    if (optimum.kind == Interior::Kind::unsure) return unsure(bound);
    // The node does not attain its bound, so a limit as low is already as good.
    if (bound >= incumbent_.limit - incumbent_.objective_tolerance.tie(bound)) return done(bound);
  }
  Interior inner = find_interior(domain_, relaxed_);
  if (inner.kind != Interior::Kind::found) {
    return inner.kind == Interior::Kind::empty ? done(kInfinity) : unsure(bound);
  }
  if (relaxed_.kind == Point::Kind::far) {
    return enforce({Point::Kind::far, inner.point.base, relaxed_.direction, relaxed_.is_precise}, bound);
  }

  std::vector<double>& direction = inner.point.base;
  for (int variable = 0; variable < count(direction); ++variable) {
    direction[variable] -= relaxed_.base[variable];
  }
  return enforce({Point::Kind::limit, relaxed_.base, direction, relaxed_.is_precise}, bound);
}

NodeResult NodeProcessor::enforce(const Point& point, double bound) {
  std::vector<BranchingCandidate> candidates = branching_candidates(problem_, forms_, point);
  if (!candidates.empty()) return {NodeResult::Kind::candidates, bound, std::move(candidates), {}};
  EnforcementResult enforcement = ask_handlers(point);
  if (enforcement.kind == EnforcementResult::Kind::unsure) return unsure(bound);
  if (enforcement.kind == EnforcementResult::Kind::objects) {
    try_repair(point, std::move(enforcement.repair));
    if (holds_already(enforcement.clause)) return unsure(bound);
    return {NodeResult::Kind::clause, bound, {}, std::move(enforcement.clause)};
  }
  if (point.is_precise || !confirms_points_) return accept(point, bound);

  // Handlers have tolerances of their own, so only a precise point will do for them.
  if (!handlers_.empty() || !problem_.literals.empty() || point.kind != Point::Kind::exact)
    return unsure(bound);
  const std::optional<Point> confirmed = confirmed_closely(problem_, forms_, point);
  if (!confirmed) return unsure(bound);
  record(*confirmed);
  return bound >= incumbent_.cutoff() ? done(bound) : unsure(bound);
}

NodeResult NodeProcessor::accept(const Point& point, double bound) {
  if (point.kind == Point::Kind::exact) record(point);
  if (point.kind == Point::Kind::limit) record_limit(point);
  if (point.kind == Point::Kind::far) incumbent_.best = Point(point);
  return done(bound);
}

EnforcementResult NodeProcessor::ask_handlers(const Point& point) {
  for (const Literal& literal : problem_.literals) {
    if (!point.meets(forms_, literal)) return {EnforcementResult::Kind::objects, {literal}, {}};
  }
  if (const Clause* known = domain_.broken_by(point)) return {EnforcementResult::Kind::objects, *known, {}};
  EnforcementResult result;
  for (const std::unique_ptr<ConstraintHandler>& handler : handlers_) {
    EnforcementResult enforcement = handler->enforce(point, forms_);
    if (enforcement.kind == EnforcementResult::Kind::objects) {
      domain_.learn(enforcement.clause);
      // Rounding error can make a point break a clause that its node meets. Another handler may do better.
      if (!point.is_precise || !holds_already(enforcement.clause)) return enforcement;
    }
    if (enforcement.kind != EnforcementResult::Kind::accepts) result = std::move(enforcement);
  }
  return result;
}

bool NodeProcessor::holds_already(const Clause& clause) const {
  return std::ranges::any_of(
      clause, [this](const Literal& literal) { return domain_.truth(literal) == Domain::Truth::holds; });
}

void NodeProcessor::try_repair(Point point, SparseVector repair) {
  for (int rounds = count(handlers_); rounds > 0 && !repair.empty(); --rounds) {
    for (const auto& [column, value] : repair) point.base[column] = value;
    if (!lp::confirm_point(problem_.relaxation, point.base)) return;
    if (objective(point.base) >= incumbent_.cutoff()) return;
    if (!branching_candidates(problem_, forms_, point).empty()) return;
    point.is_precise = false;
    EnforcementResult enforcement = ask_handlers(point);
    if (enforcement.kind == EnforcementResult::Kind::accepts && confirms_points_) {
      const std::optional<Point> confirmed = confirmed_closely(problem_, forms_, point);
      if (!confirmed) return;
      point = *confirmed;
      enforcement = ask_handlers(point);
    }
    if (enforcement.kind == EnforcementResult::Kind::accepts) return record(point);
    repair = std::move(enforcement.repair);
  }
}

void NodeProcessor::record(const Point& point) {
  const double value = objective(point.base);
  if (value >= incumbent_.value) return;
  incumbent_.best = {Point::Kind::exact, point.base, {}};
  incumbent_.value = value;
  incumbent_.found_by = finder_;
}

void NodeProcessor::record_limit(const Point& point) {
  const double limit = objective(point.base);
  if (limit >= incumbent_.limit) return;
  incumbent_.limit = limit;
  incumbent_.limit_point = point.at(0);
  incumbent_.witness = {};
  const double rise = objective(point.direction) / incumbent_.objective_tolerance.size(limit);
  incumbent_.witness = find_witness(point, rise, domain_, [this](const Point& candidate) {
    return branching_candidates(problem_, forms_, candidate).empty() &&
           ask_handlers(candidate).kind == EnforcementResult::Kind::accepts;
  });
  if (!incumbent_.witness.base.empty()) record(incumbent_.witness);
}

}  // namespace biperp::search
