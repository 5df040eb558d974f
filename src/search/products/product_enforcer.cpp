#include "search/products/product_enforcer.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "search/node/interior.hpp"
#include "search/node/witness.hpp"
#include "search/products/envelopes.hpp"

namespace biperp::search {
namespace {

constexpr int kTighteningsPerNode = 2;

/// For each thread. A node with no bound may stay so however it is split.
constexpr int kMostUnboundedBranchings = 5000;

/// A bound has reached a value if it is within this share of it. That matters only beside a limit, or with a
/// smaller gap.
constexpr double kReached = 2e-8;

/// The tangents around a minimum give away this share of the gap, and are no further from it than this, in
/// scaled units.
constexpr double kShareForTangents = 0.1;
constexpr double kFurthestTangent = 1e-2;
/// They are scaled up, since the LP may miss each by its tolerance, and the sum of those must be within the
/// gap.
constexpr double kClosingScale = 128;

/// In scaled units. A point that attains a limit is looked for this far from the strict inequality that the
/// limit misses.
constexpr double kClearOfLimit = 1e-4;

/// Beside a pair or an integer, a product is offered for branching if it accounts for this share of the
/// node's gap.
constexpr double kLeastShareOfGap = 0.1;

}  // namespace

ProductEnforcer::ProductEnforcer(const Problem& problem, Domain& domain, HandlerSet& handlers,
                                 PointRecorder& recorder, const Incumbent& incumbent,
                                 const SolveContext& context, const SearchSettings& settings)
    : problem_(problem),
      domain_(domain),
      handlers_(handlers),
      recorder_(recorder),
      incumbent_(incumbent),
      local_solver_(problem, context,
                    counter_in(settings.statistics, StatisticsGroup::node, "local-minimum")),
      tightener_(problem, domain, settings),
      counter_(counter_in(settings.statistics, StatisticsGroup::handler, "product")) {}

void ProductEnforcer::start_node(bool needs_proof) {
  needs_proof_ = needs_proof;
  tightenings_left_ = kTighteningsPerNode;
  is_solved_ = false;
}

NodeResult ProductEnforcer::enforce(const Point& optimum, double bound) {
  TimedCall call(counter_);
  // There are few of McCormick's inequalities, and they cost less than a local solve.
  NodeResult result{NodeResult::Kind::violated, bound};
  for (const BilinearTerm& term : problem_.products) add_envelope(term, domain_, result.cuts);
  std::erase_if(result.cuts, [&optimum](const Cut& cut) { return !is_violated(cut, optimum); });
  if (call.succeed_if(!result.cuts.empty())) return result;

  const std::vector<double> prices = prices_of_products(problem_, domain_, optimum);
  std::optional<NodeResult> verdict;
  if (const std::optional<Point>& point = local_minimum(optimum, prices)) {
    verdict = point->kind == Point::Kind::far ? judge_ray(*point, bound) : judge(*point, bound);
    if (!verdict && optimum.kind == Point::Kind::far) {
      if (const std::optional<Point> ray = local_solver_.ray_from(*point, optimum.direction)) {
        verdict = judge_ray(*ray, bound);
      }
    }
  }
  if (!verdict && !needs_proof_ && !handlers_.fallback_branching()) verdict = NodeResult::closed(bound);
  result = verdict ? std::move(*verdict) : refine(optimum, prices, bound);
  call.succeed_if(result.kind != NodeResult::Kind::closed);
  return result;
}

NodeResult ProductEnforcer::assist(const Point& optimum, NodeResult result) {
  if (std::ranges::all_of(problem_.products, &BilinearTerm::is_convex)) return result;
  SparseVector broken = broken_products(problem_, optimum, prices_of_products(problem_, domain_, optimum));
  double error = 0;
  for (const Entry& product : broken) error += product.value;
  const double gap = incumbent_.cutoff() - result.bound;
  if (broken.empty() || (std::isfinite(gap) && error < kLeastShareOfGap * gap)) return result;
  if (std::optional<NodeResult> narrowed = narrow(optimum, broken, result.bound, false)) {
    return std::move(*narrowed);
  }
  // With no gap to measure them by, these could go on for ever.
  if (!std::isfinite(gap)) return result;
  for (BranchingCandidate& candidate : spatial_candidates(problem_, domain_, optimum, broken)) {
    candidate.handler = handlers_.size();
    result.candidates.push_back(candidate);
  }
  return result;
}

lp::LinearProgram ProductEnforcer::piece_of(const Point& point) const {
  lp::LinearProgram piece = domain_.without_cuts();
  for (const Literal& literal : handlers_.piece_in_node(point)) {
    double& lower = piece.lower[variable_of(literal.form)];
    double& upper = piece.upper[variable_of(literal.form)];
    (literal.is_upper ? upper : lower) = std::clamp(literal.value, lower, upper);
  }
  return piece;
}

const std::optional<Point>& ProductEnforcer::local_minimum(const Point& optimum,
                                                           const std::vector<double>& prices) {
  std::vector<Literal> literals = handlers_.piece_in_node(optimum);
  if (!is_solved_ || optimum.is_precise || literals != solved_piece_) {
    minimum_ = local_solver_.solve(piece_of(optimum), optimum.base, prices);
    solved_piece_ = std::move(literals);
    is_solved_ = true;
  }
  return minimum_;
}

bool ProductEnforcer::is_reached(double value, double bound) const {
  return bound >= value - kReached * incumbent_.objective_tolerance.size(value);
}

// Where the objective is flat at a limit, points near it tie with it in the incumbent's eyes. Both values are
// precise.
bool ProductEnforcer::only_seems_to_attain(const Point& point) const {
  const double excess = problem_.objective(point.base) - incumbent_.limit;
  const double terms = size_of_terms(to_sparse(problem_.relaxation.cost), point.base);
  return incumbent_.limit_is_best() && excess > tolerance::kBackward * terms &&
         excess <= incumbent_.objective_tolerance.tie(incumbent_.limit);
}

std::optional<NodeResult> ProductEnforcer::objection(EnforcementResult enforcement, double bound) const {
  using Kind = EnforcementResult::Kind;
  if (enforcement.kind == Kind::violated) return NodeResult::violated(std::move(enforcement), bound);
  if (enforcement.kind != Kind::clause || domain_.implies(enforcement.clause)) return std::nullopt;
  return NodeResult::branching_on(std::move(enforcement.clause), bound);
}

std::optional<NodeResult> ProductEnforcer::judge(const Point& point, double bound) {
  const double value = problem_.objective(point.base);
  if (value < std::min(incumbent_.value, incumbent_.ceiling)) {
    EnforcementResult enforcement = handlers_.enforce(point);
    if (enforcement.kind != EnforcementResult::Kind::feasible) {
      recorder_.try_repair(point, std::move(enforcement.repair));
      if (bound >= incumbent_.cutoff()) return NodeResult::closed(bound);
      std::optional<NodeResult> branching = objection(std::move(enforcement), bound);
      return branching || domain_.missed_by(point).empty() ? branching : judge_limit(point, bound);
    }
    if (!only_seems_to_attain(point)) recorder_.record(point);
  }
  if (bound >= incumbent_.cutoff() || is_reached(value, bound)) return NodeResult::closed(bound);
  return std::nullopt;
}

// To first order, the products hold on their tangent planes.
std::optional<std::vector<double>> ProductEnforcer::direction_inwards(const Point& point) {
  domain_.push();
  for (const BilinearTerm& term : problem_.products) {
    auto [plane, value] = tangent_plane(term, point.base);
    const double error = tolerance::kLastDigits * size_of_terms(plane, point.base);
    domain_.lp().set_bounds(domain_.lp().add_row(std::move(plane)), value - error, value + error);
  }
  Interior inner = find_interior(domain_, point);
  domain_.pop();
  if (inner.kind != Interior::Kind::found) return std::nullopt;
  std::vector<double>& direction = inner.point.base;
  for (int variable = 0; variable < count(direction); ++variable) direction[variable] -= point.base[variable];
  return std::move(direction);
}

std::optional<NodeResult> ProductEnforcer::close_if_empty(const Point& point) {
  std::vector<Cut> cuts;
  for (const BilinearTerm& term : problem_.products) add_envelope(term, domain_, cuts);
  domain_.push();
  for (Cut& cut : cuts) domain_.add_cut(std::move(cut), "a product's envelope");
  const bool is_empty = find_interior(domain_, point).kind == Interior::Kind::empty;
  domain_.pop();
  return is_empty ? std::optional(NodeResult::closed(kInfinity)) : std::nullopt;
}

Point ProductEnforcer::witness_of(const Point& limit) {
  const double size = incumbent_.objective_tolerance.size(problem_.objective(limit.base));
  double curvature = 0;
  for (const BilinearTerm& term : problem_.products) {
    curvature += problem_.relaxation.cost[term.column] * term.product_at(limit.direction);
  }
  const auto make_feasible = [&](Point& point) {
    const std::vector<double> wanted = point.base;
    complete_products(problem_, point.base);
    std::vector<double> checked = point.base;
    const lp::LinearProgram& relaxation = problem_.relaxation;
    if (!lp::confirm_point_closely(relaxation, relaxation.lower, relaxation.upper, checked,
                                   tolerance::kCancellation) ||
        !meets_products(problem_, checked)) {
      // A row with products has bent away. This is the best point that is as far inside the node.
      lp::LinearProgram piece = piece_of(limit);
      for (const Literal& literal : domain_.missed_by({Point::Kind::exact, limit.base, {}, true})) {
        const double level = domain_.forms().value(literal.form, wanted);
        piece.add_row(domain_.forms().terms(literal.form), level, level);
      }
      const std::optional<Point> near =
          local_solver_.solve(std::move(piece), wanted, std::vector<double>(problem_.products.size()));
      if (!near || near->kind != Point::Kind::exact) return false;
      point.base = near->base;
    }
    return handlers_.enforce(point).kind == EnforcementResult::Kind::feasible;
  };
  return find_witness(limit, {problem_.objective(limit.direction) / size, curvature / size}, domain_,
                      make_feasible);
}

// The point is rejected, and lies just outside the node.
std::optional<NodeResult> ProductEnforcer::judge_limit(const Point& point, double bound) {
  const double value = problem_.objective(point.base);
  if (value < incumbent_.limit - incumbent_.objective_tolerance.tie(value)) {
    std::optional<std::vector<double>> direction = direction_inwards(point);
    if (!direction) return close_if_empty(point);
    const Point limit{Point::Kind::limit, point.base, std::move(*direction), true};
    EnforcementResult enforcement = handlers_.enforce(limit);
    if (enforcement.kind != EnforcementResult::Kind::feasible) {
      return objection(std::move(enforcement), bound);
    }
    Point witness = witness_of(limit);
    if (witness.base.empty()) return std::nullopt;
    recorder_.record_limit(limit, std::move(witness));
  }
  if (bound >= incumbent_.cutoff()) return NodeResult::closed(bound);
  if (!is_reached(incumbent_.limit, bound)) return std::nullopt;

  // Nothing here is below the limit. Whether some other point attains it is all that is left to ask.
  Literal clear = domain_.missed_by(point).front();
  clear.value += clear.side() * tolerance::relative(kClearOfLimit, clear.value);
  clear.is_strict = false;
  return NodeResult::branching_on({clear}, std::max(bound, incumbent_.limit));
}

std::optional<NodeResult> ProductEnforcer::judge_ray(const Point& ray, double bound) {
  EnforcementResult enforcement = handlers_.enforce(ray);
  if (enforcement.kind == EnforcementResult::Kind::feasible) {
    recorder_.record(ray);
    return NodeResult::closed(bound);
  }
  if (domain_.missed_by(ray).empty()) return objection(std::move(enforcement), bound);

  // The same ray, from a point inside the node.
  const Point base{Point::Kind::exact, ray.base, {}, true};
  const std::optional<std::vector<double>> direction = direction_inwards(base);
  if (!direction) return close_if_empty(base);
  for (const double t : {0.5, 1e-2, 1e-4}) {
    const std::optional<Point> inner = local_solver_.confirmed(
        problem_.relaxation, Point{Point::Kind::limit, base.base, *direction}.at(t).base);
    const std::optional<Point> moved = inner ? local_solver_.ray_from(*inner, ray.direction) : std::nullopt;
    if (moved && domain_.missed_by(*moved).empty()) return judge_ray(*moved, bound);
  }
  return std::nullopt;
}

std::optional<NodeResult> ProductEnforcer::narrow(const Point& optimum, const SparseVector& broken,
                                                  double bound, bool is_needed) {
  if (broken.empty() || tightenings_left_ == 0) return std::nullopt;
  const double greatest_cost = std::min({incumbent_.value, incumbent_.limit, incumbent_.ceiling});
  const FactorTightener::Outcome outcome = tightener_.tighten(optimum, broken, greatest_cost, is_needed);
  tightenings_left_ = outcome == FactorTightener::Outcome::unchanged ? 0 : tightenings_left_ - 1;
  if (outcome == FactorTightener::Outcome::unchanged) return std::nullopt;
  if (outcome == FactorTightener::Outcome::empty) return NodeResult::closed(greatest_cost);
  return NodeResult{NodeResult::Kind::narrowed, bound};
}

// The tangents at the minimum itself would leave the LP flat, and its proof at the mercy of rounding error.
// Two at a distance d on either side meet right below the minimum, and miss its square by d².
std::vector<Cut> ProductEnforcer::tangents_around(const Point& minimum,
                                                  const std::vector<double>& prices) const {
  const ObjectiveTolerance& objective = incumbent_.objective_tolerance;
  const double allowed = kShareForTangents * std::max(objective.gap, kReached) *
                         objective.size(problem_.objective(minimum.base)) / count(prices);
  std::vector<Cut> cuts;
  for (int index = 0; index < count(prices); ++index) {
    const BilinearTerm& term = problem_.products[index];
    if (!term.is_square || !term.needs_floor) continue;
    const double value = dot(term.first.terms, minimum.base);
    const double price = std::max(prices[index], problem_.relaxation.cost[term.column]);
    const double distance = std::min(tolerance::relative(kFurthestTangent, value),
                                     price > 0 ? std::sqrt(allowed / price) : kInfinity);
    for (const double side : {-1.0, 1.0}) {
      Cut& cut = cuts.emplace_back(tangent_at(term, value + side * distance));
      cut.terms = scaled(std::move(cut.terms), kClosingScale);
      cut.lower *= kClosingScale;
    }
  }
  return cuts;
}

NodeResult ProductEnforcer::refine(const Point& optimum, const std::vector<double>& prices, double bound) {
  NodeResult result{NodeResult::Kind::violated, bound};
  if (minimum_ && minimum_->kind == Point::Kind::exact) result.cuts = tangents_around(*minimum_, prices);
  // The tangents at the minimum bound the piece only together.
  const auto is_cut_off = [&optimum](const Cut& cut) { return is_violated(cut, optimum); };
  if (std::ranges::none_of(result.cuts, is_cut_off)) {
    result.cuts.clear();
    add_tangents(problem_, optimum, result.cuts);
    std::erase_if(result.cuts, std::not_fn(is_cut_off));
  }

  const SparseVector broken = broken_products(problem_, optimum, prices);
  if (result.cuts.empty()) {
    if (std::optional<NodeResult> narrowed = narrow(optimum, broken, bound, needs_proof_)) {
      return std::move(*narrowed);
    }
  }
  if (optimum.kind == Point::Kind::far) {
    if (!result.cuts.empty()) return result;
    if (++unbounded_branchings_ > kMostUnboundedBranchings) return NodeResult::unsure(bound);
    // A smaller piece may give the factors a range.
    if (const auto sides = handlers_.fallback_branching()) {
      return {NodeResult::Kind::violated, bound, {{0, *sides, {}}}};
    }
  }
  result.candidates = spatial_candidates(problem_, domain_, optimum, broken);
  for (BranchingCandidate& candidate : result.candidates) candidate.handler = handlers_.size();
  return result.cuts.empty() && result.candidates.empty() ? NodeResult::unsure(bound) : result;
}

}  // namespace biperp::search
