// The rules that can enforce a follower's optimality. To add one, declare it here and list it in kRules.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "model/excerpt.hpp"
#include "reformulate/levels/plan.hpp"
#include "search/problem.hpp"

namespace biperp {

struct RuleKind {
  const char* route;  ///< What the user is told.

  /// It must read only the structure, so that presolve and scaling cannot change its answer.
  bool (*fits)(const Program& program, const RuledPart& ruled);

  /// The program is scaled, and outlives the rule. The excerpt is of that part of it.
  std::unique_ptr<search::Rule> (*make)(const Program& program, const RuledPart& ruled, Excerpt excerpt,
                                        const lp::Context& context);
};

extern const RuleKind kDirectionRule;
extern const RuleKind kPolicyRule;

/// A part gets the first that fits. The last fits every part.
inline constexpr std::array kRules{&kDirectionRule, &kPolicyRule};

/// One for each ruled part, and the direction rule too for the continuous columns of a MILP. They refer to
/// the plan, which is scaled.
std::vector<std::unique_ptr<search::Rule>> make_rules(const Plan& plan, const lp::Context& context);

/// The plan's routes, and then those of its rules.
std::vector<std::string> routes_with_rules(const Plan& plan);

}  // namespace biperp
