#include "rules/registry.hpp"

#include <algorithm>

#include "plan/routes.hpp"

namespace biperp {
namespace {

const RuleKind& rule_for(const Program& program, const RuledPart& ruled) {
  return **std::ranges::find_if(kRules, [&](const RuleKind* kind) { return kind->fits(program, ruled); });
}

}  // namespace

std::vector<std::unique_ptr<search::Rule>> make_rules(const Plan& plan, const lp::Context& context) {
  std::vector<std::unique_ptr<search::Rule>> rules;
  Excerpter excerpter(plan.program);
  for (const RuledPart& ruled : plan.ruled) {
    Stop::heed_at_times(count(rules));
    rules.push_back(rule_for(plan.program, ruled).make(plan.program, ruled, excerpter(ruled.part), context));
  }
  return rules;
}

std::vector<std::string> routes_with_rules(const Plan& plan) {
  Routes routes;
  for (const std::string& route : plan.routes) routes.add(route);
  for (const RuledPart& ruled : plan.ruled) {
    routes.add(trait_of(plan.program, ruled) + ": " + rule_for(plan.program, ruled).route);
  }
  return routes.lines();
}

}  // namespace biperp
