#include "search/node/handler_set.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "math/lp/certificate.hpp"
#include "search/handlers/complementarity_handler.hpp"
#include "search/handlers/integrality_handler.hpp"
#include "search/handlers/switch_handler.hpp"
#include "search/products/envelopes.hpp"

namespace biperp::search {

HandlerSet::HandlerSet(const Problem& problem, LinearForms& forms, Domain& domain,
                       const SearchSettings& settings)
    : problem_(problem),
      forms_(forms),
      domain_(domain),
      propagates_(settings.techniques.has(Technique::propagation)),
      propagation_counter_(settings.counter(Technique::propagation)) {
  const auto add = [&](std::unique_ptr<ConstraintHandler> handler) {
    (handler->is_lazy() ? lazy_ : eager_).push_back(count(slots_));
    Counter* counter = counter_in(settings.statistics, StatisticsGroup::handler, handler->name());
    slots_.push_back({std::move(handler), counter});
  };
  if (!problem.pairs.empty()) add(make_complementarity_handler(problem));
  if (largest_magnitude(problem.steps) > 0) add(make_integrality_handler(problem));
  if (!problem.switches.empty()) add(make_switch_handler(problem));
  for (const auto& handler : problem.handlers) add(handler->clone());
}

bool HandlerSet::propagate() {
  if (!propagates_) return true;
  TimedCall call(propagation_counter_);
  const int changes = domain_.changes();
  const bool is_feasible =
      std::ranges::all_of(slots_, [this](const Slot& slot) { return slot.handler->propagate(domain_); });
  if (is_feasible) renew_envelopes(problem_, domain_);
  call.succeed_if(!is_feasible || domain_.changes() > changes);
  return is_feasible;
}

EnforcementResult HandlerSet::ask(int slot, const Point& point) {
  using Kind = EnforcementResult::Kind;
  TimedCall call(slots_[slot].counter);
  EnforcementResult result = slots_[slot].handler->enforce(point, domain_, forms_);
  if (result.kind == Kind::violated && result.cuts.empty() && result.candidates.empty()) {
    throw std::logic_error("a handler that finds a violation must offer a cut or a candidate");
  }
  call.succeed_if(result.kind == Kind::violated || result.kind == Kind::clause);
  for (BranchingCandidate& candidate : result.candidates) candidate.handler = slot;
  return result;
}

EnforcementResult HandlerSet::enforce_eager(const Point& point) {
  using Kind = EnforcementResult::Kind;
  EnforcementResult all;
  for (const int slot : eager_) {
    EnforcementResult result = ask(slot, point);
    if (result.kind == Kind::feasible) continue;
    if (result.kind != Kind::violated) {
      throw std::logic_error("only a lazy handler may give a clause, or be unsure");
    }
    result.cuts.insert(result.cuts.begin(), all.cuts.begin(), all.cuts.end());
    result.candidates.insert(result.candidates.begin(), all.candidates.begin(), all.candidates.end());
    all = std::move(result);
  }
  return all;
}

EnforcementResult HandlerSet::enforce(const Point& point) {
  using Kind = EnforcementResult::Kind;
  EnforcementResult objection = enforce_eager(point);
  if (objection.kind != Kind::feasible) return objection;
  for (const Literal& literal : problem_.literals) {
    if (!point.meets(forms_, literal)) return {Kind::clause, {literal}};
  }
  if (const Clause* known = domain_.broken_by(point)) return {Kind::clause, *known};
  for (const int slot : lazy_) {
    EnforcementResult result = ask(slot, point);
    if (result.kind == Kind::violated) return result;
    if (result.kind == Kind::clause) {
      domain_.learn(result.clause);
      // Rounding error can make a point break a clause that its node meets. Another handler may do better.
      if (!point.is_precise || !domain_.implies(result.clause)) return result;
    }
    if (result.kind != Kind::feasible) objection = std::move(result);
  }
  return objection;
}

EnforcementResult HandlerSet::advise(int lazy_handler, const Point& point) {
  const Slot& slot = slots_[lazy_[lazy_handler]];
  TimedCall call(slot.counter);
  EnforcementResult advice = slot.handler->advise(point, forms_);
  if (call.succeed_if(advice.kind == EnforcementResult::Kind::clause)) domain_.learn(advice.clause);
  return advice;
}

bool HandlerSet::can_confirm(const Point& point) const {
  std::vector<Literal> bounds;
  return point.kind == Point::Kind::exact && problem_.literals.empty() &&
         std::ranges::all_of(
             slots_, [&](const Slot& slot) { return slot.handler->add_sufficient_bounds(point, bounds); });
}

std::vector<Literal> HandlerSet::sufficient_bounds(const Point& point) const {
  std::vector<Literal> bounds;
  for (const Slot& slot : slots_) slot.handler->add_sufficient_bounds(point, bounds);
  return bounds;
}

// The pairs' handler is the first, and gives one bound for each pair.
std::vector<Literal> HandlerSet::piece_in_node(const Point& point) const {
  std::vector<Literal> bounds = sufficient_bounds(point);
  for (int pair = 0; pair < count(problem_.pairs); ++pair) {
    for (const Literal& side : problem_.pairs[pair]) {
      if (domain_.truth(side) == Domain::Truth::holds) bounds[pair] = side;
    }
  }
  return bounds;
}

std::optional<Point> HandlerSet::confirm(Point point) const {
  std::vector<double> lower = problem_.relaxation.lower;
  std::vector<double> upper = problem_.relaxation.upper;
  for (const Literal& bound : sufficient_bounds(point)) {
    const int variable = variable_of(bound.form);
    if (bound.is_upper) upper[variable] = std::min(upper[variable], bound.value);
    if (!bound.is_upper) lower[variable] = std::max(lower[variable], bound.value);
    if (lower[variable] > upper[variable]) return std::nullopt;
  }
  if (!lp::confirm_point_closely(problem_.relaxation, lower, upper, point.base)) return std::nullopt;
  point.is_precise = true;
  return point;
}

std::optional<std::array<Literal, 2>> HandlerSet::fallback_branching() const {
  for (const Slot& slot : slots_) {
    if (const auto sides = slot.handler->fallback_branching(domain_)) return sides;
  }
  return std::nullopt;
}

}  // namespace biperp::search
