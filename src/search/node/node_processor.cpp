#include "search/node/node_processor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/lp/certificate.hpp"
#include "search/node/interior.hpp"
#include "search/node/witness.hpp"

namespace biperp::search {
namespace {

/// The rounds of a handler's own cuts at one node: where there is a candidate to branch on, and where there
/// is none.
constexpr int kRoundsBeforeBranching = 3;
constexpr int kMostEnforcementRounds = 200;

}  // namespace

NodeProcessor::NodeProcessor(const Problem& problem, Domain& domain, HandlerSet& handlers,
                             Separation& separation, Incumbent& incumbent, const SolveContext& context,
                             const SearchSettings& settings)
    : problem_(problem),
      domain_(domain),
      handlers_(handlers),
      separation_(separation),
      incumbent_(incumbent),
      confirms_points_(settings.confirms_points),
      lp_counter_(counter_in(settings.statistics, StatisticsGroup::node, "lp")),
      precise_lp_counter_(counter_in(settings.statistics, StatisticsGroup::node, "precise-lp")),
      recorder_(problem, handlers, incumbent, settings.confirms_points) {
  if (!problem.products.empty()) {
    products_.emplace(problem, domain, handlers, recorder_, incumbent, context, settings);
  }
}

NodeResult NodeProcessor::process(const std::string& finder, CutEffort effort) {
  recorder_.set_finder(finder);
  if (products_) products_->start_node(finder == kTreeSearch);
  NodeResult result = bound_and_enforce(effort);
  for (int round = 0; !result.cuts.empty() || result.kind == NodeResult::Kind::narrowed; ++round) {
    if (!result.candidates.empty() && round >= kRoundsBeforeBranching) break;
    if (round == kMostEnforcementRounds) return NodeResult::unsure(result.bound);
    separation_.add(std::move(result.cuts), "a constraint handler");
    const double bound = result.bound;
    // Narrower ranges give new inequalities.
    result = bound_and_enforce(result.kind == NodeResult::Kind::narrowed ? effort : CutEffort());
    result.bound = std::max(result.bound, bound);
  }
  return result;
}

NodeResult NodeProcessor::bound_and_enforce(CutEffort effort) {
  // 1. Bound the node. Only a point that may be accepted needs confirming: a branching is right whatever the
  // point.
  NodeResult result = solve_with_cuts(effort);
  if (result.kind == NodeResult::Kind::pending) result = solve_relaxation(lp::ProofLevel::point);
  result = settle(std::move(result));
  if (result.kind != NodeResult::Kind::unsure) return result;

  const double bound = result.bound;
  result = settle(solve_relaxation(lp::ProofLevel::precise));
  result.bound = std::max(result.bound, bound);
  return result;
}

NodeResult NodeProcessor::settle(NodeResult result) {
  using Kind = NodeResult::Kind;
  // 2. A pair or an integer is broken.
  if (result.kind == Kind::violated && products_) result = products_->assist(relaxed_, std::move(result));
  if (result.kind == Kind::violated) return seek_advice(std::move(result));
  if (result.kind != Kind::pending) return result;
  if (products_) return products_->enforce(relaxed_, result.bound);

  // 3 and 4. The lazy handlers accept the optimum, or give a clause that a point of the node breaks.
  result = enforce(relaxed_, result.bound);
  if (result.kind == Kind::closed || result.kind == Kind::violated) return result;
  if (domain_.missed_by(relaxed_).empty() || (result.kind == Kind::unsure && !relaxed_.is_precise)) {
    return result;
  }

  // 5 and 6. The optimum misses a strict inequality of the node.
  return move_inside(result.bound);
}

lp::LpStatus NodeProcessor::solve_lp(lp::ProofLevel proof) {
  const bool is_precise = proof == lp::ProofLevel::precise;
  TimedCall call(is_precise ? precise_lp_counter_ : lp_counter_);
  lp::Solver& lp = domain_.lp();
  lp::LpStatus status = lp.solve(proof, {incumbent_.cutoff()});
  if (is_precise && (status == lp::LpStatus::optimal || status == lp::LpStatus::cut_off) &&
      domain_.loosen_rounded_rows(incumbent_.objective_tolerance.tie(lp.bound()))) {
    status = lp.solve(proof, {incumbent_.cutoff()});
  }
  call.succeed_if(status != lp::LpStatus::failed);
  return status;
}

NodeResult NodeProcessor::solve_relaxation(lp::ProofLevel proof) {
  const lp::LpStatus status = solve_lp(proof);
  const lp::Solver& lp = domain_.lp();
  if (status == lp::LpStatus::infeasible || status == lp::LpStatus::cut_off) {
    return NodeResult::closed(lp.bound());
  }
  if (status != lp::LpStatus::optimal && status != lp::LpStatus::unbounded) {
    return NodeResult::unsure(-kInfinity);
  }

  relaxed_ = {Point::Kind::exact, domain_.lp_values(), {}, proof == lp::ProofLevel::precise};
  if (status == lp::LpStatus::unbounded) {
    relaxed_.kind = Point::Kind::far;
    relaxed_.direction.assign(lp.ray().begin(), lp.ray().begin() + count(relaxed_.base));
  }
  EnforcementResult enforcement = handlers_.enforce_eager(relaxed_);
  if (enforcement.kind == EnforcementResult::Kind::feasible) return {NodeResult::Kind::pending, lp.bound()};
  return NodeResult::violated(std::move(enforcement), lp.bound());
}

NodeResult NodeProcessor::solve_with_cuts(CutEffort effort) {
  NodeResult result = solve_relaxation(lp::ProofLevel::bound);
  if (effort.asks_pool && result.kind == NodeResult::Kind::violated && separation_.add_from_pool(relaxed_)) {
    result = solve_relaxation(lp::ProofLevel::bound);
  }
  for (int round = 0; round < effort.rounds && result.kind == NodeResult::Kind::violated; ++round) {
    if (!separation_.add_from_separators(relaxed_)) break;
    const double before = result.bound;
    result = solve_relaxation(lp::ProofLevel::bound);
    const double gap = incumbent_.cutoff() - before;
    if (std::isfinite(gap) && result.bound - before < effort.least_progress * gap) break;
  }
  return result;
}

// A clause with one way left to hold is a cut, and comes before any candidate.
NodeResult NodeProcessor::seek_advice(NodeResult result) {
  if (relaxed_.kind != Point::Kind::exact) return result;
  const Clause* cut = domain_.broken_by(relaxed_, 1);
  for (int handler = 0; handler < handlers_.lazy_count() && cut == nullptr; ++handler) {
    EnforcementResult advice = handlers_.advise(handler, relaxed_);
    recorder_.try_repair(relaxed_, std::move(advice.repair));
    if (advice.kind == EnforcementResult::Kind::clause) cut = domain_.broken_by(relaxed_, 1);
  }
  if (result.bound >= incumbent_.cutoff()) return NodeResult::closed(result.bound);
  if (cut == nullptr) return result;
  return NodeResult::branching_on(*cut, result.bound);
}

NodeResult NodeProcessor::move_inside(double bound) {
  if (relaxed_.kind == Point::Kind::exact) {
    const Interior optimum = find_optimal_interior(domain_, relaxed_);
    if (optimum.kind == Interior::Kind::found) return enforce(optimum.point, bound);
    if (optimum.kind == Interior::Kind::unsure) return NodeResult::unsure(bound);
    // The node does not attain its bound, so a limit as low is already as good.
    if (bound >= incumbent_.limit - incumbent_.objective_tolerance.tie(bound)) {
      return NodeResult::closed(bound);
    }
  }
  Interior inner = find_interior(domain_, relaxed_);
  if (inner.kind != Interior::Kind::found) {
    return inner.kind == Interior::Kind::empty ? NodeResult::closed(kInfinity) : NodeResult::unsure(bound);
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
  using Kind = EnforcementResult::Kind;
  EnforcementResult enforcement = handlers_.enforce(point);
  if (enforcement.kind == Kind::violated) return NodeResult::violated(std::move(enforcement), bound);
  if (enforcement.kind == Kind::unsure) return NodeResult::unsure(bound);
  if (enforcement.kind == Kind::clause) {
    recorder_.try_repair(point, std::move(enforcement.repair));
    if (domain_.implies(enforcement.clause)) return NodeResult::unsure(bound);
    return NodeResult::branching_on(std::move(enforcement.clause), bound);
  }
  if (point.is_precise || !confirms_points_) return accept(point, bound);

  const std::optional<Point> confirmed =
      handlers_.can_confirm(point) ? handlers_.confirm(point) : std::nullopt;
  if (!confirmed) return NodeResult::unsure(bound);
  recorder_.record(*confirmed);
  return bound >= incumbent_.cutoff() ? NodeResult::closed(bound) : NodeResult::unsure(bound);
}

NodeResult NodeProcessor::accept(const Point& point, double bound) {
  if (point.kind == Point::Kind::limit) {
    record_limit(point);
  } else {
    recorder_.record(point);
  }
  return NodeResult::closed(bound);
}

void NodeProcessor::record_limit(const Point& point) {
  const double limit = problem_.objective(point.base);
  if (limit >= incumbent_.limit) return;
  // The search may be stopped here. A limit that was kept without its witness would never get one.
  const double rise = problem_.objective(point.direction) / incumbent_.objective_tolerance.size(limit);
  Point witness = find_witness(point, {rise, 0}, domain_, [this](const Point& candidate) {
    return handlers_.enforce(candidate).kind == EnforcementResult::Kind::feasible;
  });
  recorder_.record_limit(point, std::move(witness));
}

}  // namespace biperp::search
