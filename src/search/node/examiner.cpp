#include "search/node/examiner.hpp"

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

Finding done(double bound) { return {Finding::Kind::done, bound, {}, {}}; }
Finding unsure(double bound) { return {Finding::Kind::unsure, bound, {}, {}}; }

}  // namespace

Examiner::Examiner(const Problem& problem, Forms& forms, Domain& domain, Standing& standing,
                   bool confirms_points)
    : problem_(problem),
      forms_(forms),
      domain_(domain),
      standing_(standing),
      confirms_points_(confirms_points) {
  for (const std::unique_ptr<Rule>& rule : problem.rules) rules_.push_back(rule->clone());
}

Finding Examiner::examine(const std::string& finder, int cut_rounds) {
  finder_ = finder;
  // 1. Bound the node. Only a point that is to be judged needs confirming: a split is right whatever the
  // point.
  Finding finding = solve_with_cuts(cut_rounds, kLeastProgress);
  if (finding.kind == Finding::Kind::whole) finding = solve_relaxation(lp::Proof::point);
  finding = settle(std::move(finding));
  if (finding.kind != Finding::Kind::unsure) return finding;

  const double bound = finding.bound;
  finding = settle(solve_relaxation(lp::Proof::precise));
  finding.bound = std::max(finding.bound, bound);
  return finding;
}

Finding Examiner::settle(Finding finding) {
  // 2. Split a pair or an integer.
  if (finding.kind == Finding::Kind::splits) return seek_advice(std::move(finding));
  if (finding.kind != Finding::Kind::whole) return finding;

  // 3 and 4. The rules accept the optimum, or give a clause that a point of the node breaks.
  finding = judge(relaxed_, finding.bound);
  if (finding.kind == Finding::Kind::done || domain_.missed_by(relaxed_).empty()) return finding;
  if (finding.kind == Finding::Kind::unsure && !relaxed_.is_precise) return finding;

  // 5 and 6. The optimum misses a strict inequality of the node.
  return move_inside(finding.bound);
}

Finding Examiner::solve_relaxation(lp::Proof proof) {
  lp::Solver& lp = domain_.lp();
  lp::Status status = lp.solve(proof, {standing_.cutoff()});
  if (proof == lp::Proof::precise && (status == lp::Status::optimal || status == lp::Status::cut_off) &&
      domain_.loosen_rounded_rows(standing_.yardstick.tie(lp.bound()))) {
    status = lp.solve(proof, {standing_.cutoff()});
  }
  if (status == lp::Status::infeasible || status == lp::Status::cut_off) return done(lp.bound());
  if (status != lp::Status::optimal && status != lp::Status::unbounded) return unsure(-kInfinity);

  relaxed_ = {Point::Kind::exact, domain_.lp_values(), {}, proof == lp::Proof::precise};
  if (status == lp::Status::unbounded) {
    relaxed_.kind = Point::Kind::far;
    relaxed_.direction.assign(lp.ray().begin(), lp.ray().begin() + count(relaxed_.base));
  }
  std::vector<Split> splits = broken_splits(problem_, forms_, relaxed_);
  if (splits.empty()) return {Finding::Kind::whole, lp.bound(), {}, {}};
  return {Finding::Kind::splits, lp.bound(), std::move(splits), {}};
}

void Examiner::cut_deeply() {
  if (!problem_.separators.empty()) solve_with_cuts(kRootRounds, kLeastRootProgress);
}

Finding Examiner::solve_with_cuts(int rounds, double least_progress) {
  Finding finding = solve_relaxation(lp::Proof::bound);
  for (; rounds > 0 && !finding.splits.empty(); --rounds) {
    std::vector<Cut> cuts;
    for (const auto& separator : problem_.separators) {
      separator->separate(relaxed_, domain_.lp().problem(), cuts);
    }
    if (cuts.empty()) break;
    for (Cut& cut : cuts) domain_.add_cut(std::move(cut));
    const double before = finding.bound;
    finding = solve_relaxation(lp::Proof::bound);
    const double gap = standing_.cutoff() - before;
    if (std::isfinite(gap) && finding.bound - before < least_progress * gap) break;
  }
  return finding;
}

// A clause with one way left to hold is a cut, and comes before any split.
Finding Examiner::seek_advice(Finding finding) {
  if (relaxed_.kind != Point::Kind::exact) return finding;
  const Clause* cut = domain_.broken_by(relaxed_, 1);
  for (int rule = 0; rule < count(rules_) && cut == nullptr; ++rule) {
    Verdict advice = rules_[rule]->advise(relaxed_, forms_);
    try_repair(relaxed_, std::move(advice.repair));
    if (advice.kind != Verdict::Kind::objects) continue;
    domain_.learn(advice.clause);
    cut = domain_.broken_by(relaxed_, 1);
  }
  if (finding.bound >= standing_.cutoff()) return done(finding.bound);
  return cut == nullptr ? finding : Finding{Finding::Kind::clause, finding.bound, {}, *cut};
}

Finding Examiner::move_inside(double bound) {
  if (relaxed_.kind == Point::Kind::exact) {
    const Interior optimum = find_optimal_interior(domain_, relaxed_);
    if (optimum.kind == Interior::Kind::found) return judge(optimum.point, bound);
    if (optimum.kind == Interior::Kind::unsure) return unsure(bound);
    // The node does not attain its bound, so a limit as low is already as good.
    if (bound >= standing_.limit - standing_.yardstick.tie(bound)) return done(bound);
  }
  Interior inner = find_interior(domain_, relaxed_);
  if (inner.kind != Interior::Kind::found) {
    return inner.kind == Interior::Kind::empty ? done(kInfinity) : unsure(bound);
  }
  if (relaxed_.kind == Point::Kind::far) {
    return judge({Point::Kind::far, inner.point.base, relaxed_.direction, relaxed_.is_precise}, bound);
  }

  std::vector<double>& direction = inner.point.base;
  for (int variable = 0; variable < count(direction); ++variable) {
    direction[variable] -= relaxed_.base[variable];
  }
  return judge({Point::Kind::limit, relaxed_.base, direction, relaxed_.is_precise}, bound);
}

Finding Examiner::judge(const Point& point, double bound) {
  std::vector<Split> splits = broken_splits(problem_, forms_, point);
  if (!splits.empty()) return {Finding::Kind::splits, bound, std::move(splits), {}};
  Verdict verdict = ask_rules(point);
  if (verdict.kind == Verdict::Kind::unsure) return unsure(bound);
  if (verdict.kind == Verdict::Kind::objects) {
    try_repair(point, std::move(verdict.repair));
    if (holds_already(verdict.clause)) return unsure(bound);
    return {Finding::Kind::clause, bound, {}, std::move(verdict.clause)};
  }
  if (point.is_precise || !confirms_points_) return accept(point, bound);

  // Rules have tolerances of their own, so only a precise point will do for them.
  if (!rules_.empty() || !problem_.literals.empty() || point.kind != Point::Kind::exact) return unsure(bound);
  const std::optional<Point> confirmed = confirmed_closely(problem_, forms_, point);
  if (!confirmed) return unsure(bound);
  record(*confirmed);
  return bound >= standing_.cutoff() ? done(bound) : unsure(bound);
}

Finding Examiner::accept(const Point& point, double bound) {
  if (point.kind == Point::Kind::exact) record(point);
  if (point.kind == Point::Kind::limit) record_limit(point);
  if (point.kind == Point::Kind::far) standing_.best = Point(point);
  return done(bound);
}

Verdict Examiner::ask_rules(const Point& point) {
  for (const Literal& literal : problem_.literals) {
    if (!point.meets(forms_, literal)) return {Verdict::Kind::objects, {literal}, {}};
  }
  if (const Clause* known = domain_.broken_by(point)) return {Verdict::Kind::objects, *known, {}};
  Verdict result;
  for (const std::unique_ptr<Rule>& rule : rules_) {
    Verdict verdict = rule->judge(point, forms_);
    if (verdict.kind == Verdict::Kind::objects) {
      domain_.learn(verdict.clause);
      // Rounding error can make a point break a clause that its node meets. Another rule may do better.
      if (!point.is_precise || !holds_already(verdict.clause)) return verdict;
    }
    if (verdict.kind != Verdict::Kind::accepts) result = std::move(verdict);
  }
  return result;
}

bool Examiner::holds_already(const Clause& clause) const {
  return std::ranges::any_of(
      clause, [this](const Literal& literal) { return domain_.truth(literal) == Domain::Truth::holds; });
}

void Examiner::try_repair(Point point, SparseVector repair) {
  for (int rounds = count(rules_); rounds > 0 && !repair.empty(); --rounds) {
    for (const auto& [column, value] : repair) point.base[column] = value;
    if (!lp::confirm_point(problem_.relaxation, point.base)) return;
    if (objective(point.base) >= standing_.cutoff()) return;
    if (!broken_splits(problem_, forms_, point).empty()) return;
    point.is_precise = false;
    Verdict verdict = ask_rules(point);
    if (verdict.kind == Verdict::Kind::accepts && confirms_points_) {
      const std::optional<Point> confirmed = confirmed_closely(problem_, forms_, point);
      if (!confirmed) return;
      point = *confirmed;
      verdict = ask_rules(point);
    }
    if (verdict.kind == Verdict::Kind::accepts) return record(point);
    repair = std::move(verdict.repair);
  }
}

void Examiner::record(const Point& point) {
  const double value = objective(point.base);
  if (value >= standing_.value) return;
  standing_.best = {Point::Kind::exact, point.base, {}};
  standing_.value = value;
  standing_.found_by = finder_;
}

void Examiner::record_limit(const Point& point) {
  const double limit = objective(point.base);
  if (limit >= standing_.limit) return;
  standing_.limit = limit;
  standing_.limit_point = point.at(0);
  standing_.witness = {};
  const double rise = objective(point.direction) / standing_.yardstick.size(limit);
  standing_.witness = find_witness(point, rise, domain_, [this](const Point& candidate) {
    return broken_splits(problem_, forms_, candidate).empty() &&
           ask_rules(candidate).kind == Verdict::Kind::accepts;
  });
  if (!standing_.witness.base.empty()) record(standing_.witness);
}

}  // namespace biperp::search
