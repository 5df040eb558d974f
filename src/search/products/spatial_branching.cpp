#include "search/products/spatial_branching.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <set>

#include "search/products/envelopes.hpp"

namespace biperp::search {
namespace {

/// A product with no price can still make the point infeasible.
constexpr double kLeastPrice = 1e-6;

/// The products that are offered for branching: at most so many, and within this share of the worst.
constexpr int kMostBranchedProducts = 4;
constexpr double kShareOfWorst = 0.1;

/// A range is split between the point and its middle, so that both parts are narrower by a fixed share.
constexpr double kShareOfMiddle = 0.4;
constexpr double kNarrowestRange = 1e-8;

/// The budget of OBBT at a node. Ranges that have no end get more LPs, since without them there is no bound
/// at all.
constexpr int kMostTightenedProducts = 4;
constexpr int kMostTightenedWithoutRange = 500;
/// In all, it takes this share of the thread's pivots, and some more at first.
constexpr double kShareOfPivots = 0.6;
constexpr double kFreeTighteningPivots = 2000;
/// A bound is kept if it removes this share of the range.
constexpr double kLeastNarrowing = 0.05;

bool is_wide(double bound) { return std::abs(bound) > kLargestFactor; }

/// How far the column is from the product, on a side that matters. Along a ray, that is a rate of growth.
double violation_of(const BilinearTerm& term, const Point& point) {
  const auto on_needed_side = [&term](double excess, double noise) {
    return (excess > 0 ? term.needs_ceiling : term.needs_floor && !term.is_square) && std::abs(excess) > noise
               ? std::abs(excess)
               : 0;
  };
  const double product = term.product_at(point.base);
  const double noise = point.is_precise ? tolerance::kBackward * std::abs(product)
                                        : tolerance::relative(tolerance::kFeasible, product);
  if (point.kind != Point::Kind::far) return on_needed_side(point.base[term.column] - product, noise);
  if (const double growth = term.product_at(point.direction); growth != 0) return std::abs(growth) + 1;
  const double rate = dot(tangent_plane(term, point.base).first, point.direction);
  return std::max(on_needed_side(rate, tolerance::kFeasible),
                  kLeastPrice * std::min(1.0, on_needed_side(point.base[term.column] - product, noise)));
}

/// A precise LP's bound, less its rounding error. One that cancels is exactly 0: times a factor with no
/// bound, any margin would leave the product with none.
double safe_bound(const lp::Solver& lp) {
  double terms = 0;
  for (int variable = 0; variable < lp.problem().variable_count(); ++variable) {
    terms += std::abs(lp.reduced_cost(variable) * lp.values()[variable]);
  }
  return std::abs(lp.bound()) <= tolerance::kLastDigits * terms ? 0
                                                                : lp.bound() - tolerance::kBackward * terms;
}

std::optional<double> split_point(std::array<double, 2> range, double value) {
  const auto [lower, upper] = range;
  double point = 0;
  if (!is_wide(lower) && !is_wide(upper)) {
    if (upper - lower <= tolerance::relative(kNarrowestRange, upper)) return std::nullopt;
    point = std::lerp(std::clamp(value, lower, upper), std::midpoint(lower, upper), kShareOfMiddle);
  } else if (lower >= 0 || upper <= 0) {
    // The part that has two bounds grows by a factor, and holds the point.
    point = (lower >= 0 ? 1 : -1) * std::max(1.0, 4 * std::abs(value));
  }
  return is_wide(point) || point <= lower || point >= upper ? std::nullopt : std::optional(point);
}

}  // namespace

std::vector<double> prices_of_products(const Problem& problem, const Domain& node, const Point& optimum) {
  std::vector<double> of_columns = problem.relaxation.cost;
  if (optimum.kind == Point::Kind::exact) {
    for (const auto& [form, variable] : node.forms_in_lp()) {
      const double multiplier = node.lp().reduced_cost(variable);
      if (multiplier == 0) continue;
      for (const auto& [column, value] : node.forms().terms(form)) of_columns[column] -= multiplier * value;
    }
  }
  std::vector<double> prices;
  prices.reserve(problem.products.size());
  for (const BilinearTerm& term : problem.products) {
    // A square's own bound of 0 is a tangent.
    const bool is_at_tangent =
        optimum.kind == Point::Kind::exact && term.is_square && node.lp().reduced_cost(term.column) > 0;
    prices.push_back(of_columns[term.column] + (is_at_tangent ? node.lp().reduced_cost(term.column) : 0));
  }
  return prices;
}

SparseVector broken_products(const Problem& problem, const Point& optimum,
                             const std::vector<double>& prices) {
  SparseVector broken;
  for (int index = 0; index < count(prices); ++index) {
    if (problem.products[index].is_convex()) continue;
    const double violation = violation_of(problem.products[index], optimum);
    if (violation > 0) broken.push_back({index, violation * (kLeastPrice + std::abs(prices[index]))});
  }
  std::ranges::stable_sort(broken, std::greater(), &Entry::value);
  return broken;
}

std::vector<BranchingCandidate> spatial_candidates(const Problem& problem, const Domain& node,
                                                   const Point& optimum, const SparseVector& broken) {
  std::vector<BranchingCandidate> candidates;
  std::set<int> offered;
  double worst = 0;
  int products = 0;
  for (const auto& [index, score] : broken) {
    if (products == kMostBranchedProducts || score < kShareOfWorst * worst) break;
    const int before = count(candidates);
    for (const Factor* factor : {&problem.products[index].first, &problem.products[index].second}) {
      const std::array<double, 2> range = range_of(*factor, node);
      // Along a ray, one more bound on a factor that has one would only move the ray further out.
      const bool is_futile = optimum.kind == Point::Kind::far && is_wide(range[0]) != is_wide(range[1]);
      const std::optional<double> point = split_point(range, optimum.base[factor->variable]);
      if (is_futile || !point || !offered.insert(factor->variable).second) continue;
      const FormIndex form = form_of(factor->variable);
      Literal higher = node.forms().rounded(above(form, *point));
      higher.is_strict = false;
      const std::array sides{node.forms().rounded(at_most(form, *point)), higher};
      if (node.implies({sides[0], sides[1]})) continue;
      candidates.push_back({factor->variable, sides, {score, score}});
    }
    if (count(candidates) == before) continue;
    worst = std::max(worst, score);
    ++products;
  }
  return candidates;
}

bool FactorTightener::find_bound(const Factor& factor, double side, const Point& optimum,
                                 std::vector<Literal>& bounds) {
  const std::array<double, 2> range = range_of(factor, node_);
  const double known = side * range[side > 0 ? 0 : 1];
  const double width = range[1] - range[0];
  const double wanted =
      is_wide(known) ? -kLargestFactor : known + kLeastNarrowing * (is_wide(width) ? 1 : width);
  const bool is_far = optimum.kind == Point::Kind::far;
  if (width == 0 || side * optimum.base[factor.variable] < wanted) return true;

  TimedCall call(counter_);
  lp::Solver& lp = node_.lp();
  lp.set_cost(to_dense(scaled(factor.terms, side), lp.problem().column_count()));
  const lp::LpStatus status = lp.solve(is_far ? lp::ProofLevel::precise : lp::ProofLevel::bound);
  if (status == lp::LpStatus::infeasible) return !call.succeed_if(true);
  if (status != lp::LpStatus::optimal || !call.succeed_if(lp.bound() >= wanted)) return true;
  const double bound =
      is_far ? safe_bound(lp) : lp.bound() - tolerance::relative(kNarrowestRange, lp.bound());
  bounds.push_back({form_of(factor.variable), side < 0, false, side * bound});
  return true;
}

FactorTightener::Outcome FactorTightener::tighten(const Point& optimum, const SparseVector& broken,
                                                  double greatest_cost, bool is_needed) {
  lp::Solver& lp = node_.lp();
  const std::int64_t pivots_before = lp.pivots();
  const bool has_budget = static_cast<double>(pivots_) <=
                          kFreeTighteningPivots + kShareOfPivots * static_cast<double>(pivots_before);
  std::vector<const Factor*> factors;
  std::set<int> listed;
  for (int rank = 0; rank < std::min(count(broken), kMostTightenedWithoutRange); ++rank) {
    const BilinearTerm& term = problem_.products[broken[rank].index];
    for (const Factor* factor : {&term.first, &term.second}) {
      const bool is_wanted = std::ranges::any_of(range_of(*factor, node_), is_wide)
                                 ? has_budget || is_needed
                                 : has_budget && is_on_ && rank < kMostTightenedProducts;
      if (is_wanted && listed.insert(factor->variable).second) factors.push_back(factor);
    }
  }
  if (factors.empty()) return Outcome::unchanged;

  node_.push();
  if (std::isfinite(greatest_cost)) {
    lp.set_bounds(lp.add_row(to_sparse(problem_.relaxation.cost)), -kInfinity,
                  greatest_cost + tolerance::relative(tolerance::kZero, greatest_cost));
  }
  std::vector<Literal> bounds;
  const bool has_point = std::ranges::all_of(factors, [&](const Factor* factor) {
    return find_bound(*factor, 1, optimum, bounds) && find_bound(*factor, -1, optimum, bounds);
  });
  lp.set_cost(problem_.relaxation.cost);
  node_.pop();
  pivots_ += lp.pivots() - pivots_before;
  // The bounds become part of the node, so that they outlast this dive.
  if (!has_point || !node_.assume(bounds)) return Outcome::empty;
  return bounds.empty() ? Outcome::unchanged : Outcome::narrowed;
}

}  // namespace biperp::search
