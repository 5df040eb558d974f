#include "solve/handlers/registry.hpp"

#include <algorithm>

#include "reformulate/levels/routes.hpp"

namespace biperp {
namespace {

const RuleKind& rule_for(const Program& program, const RuledPart& ruled) {
  return **std::ranges::find_if(kRules, [&](const RuleKind* kind) { return kind->fits(program, ruled); });
}

bool is_mixed_integer_lp(const Program& program, const Part& part) {
  const auto is_integer = [&program](int column) { return program.columns[column].is_integer(); };
  return part.pairs.empty() && !std::ranges::all_of(part.columns, is_integer);
}

}  // namespace

std::vector<std::unique_ptr<search::Rule>> make_rules(const Plan& plan, const lp::Context& context) {
  std::vector<std::unique_ptr<search::Rule>> rules;
  Excerpter excerpter(plan.program);
  for (const RuledPart& ruled : plan.ruled) {
    Stop::heed_at_times(count(rules));
    const Excerpt excerpt = excerpter(ruled.part);
    rules.push_back(rule_for(plan.program, ruled).make(plan.program, ruled, excerpt, context));
    if (is_mixed_integer_lp(plan.program, ruled.part)) {
      rules.push_back(kDirectionRule.make(plan.program, ruled, excerpt, context));
    }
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
