// The handlers that can enforce a follower's optimality. To add one, declare it here and list it in kRules.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "model/subproblem.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "search/problem.hpp"

namespace biperp {

struct FollowerHandlerKind {
  const char* method;  ///< What the user is told.

  /// It must read only the structure, so that presolve and scaling cannot change its answer.
  bool (*fits)(const Program& program, const FollowerBlock& block);

  /// The program is scaled, and outlives the handler. The subproblem is of that part of it.
  std::unique_ptr<search::ConstraintHandler> (*make)(const Program& program, const FollowerBlock& block,
                                                     Subproblem subproblem, const SolveContext& context);
};

extern const FollowerHandlerKind kDirectionHandler;
extern const FollowerHandlerKind kPolicyHandler;

/// A part gets the first that fits. The last fits every part.
inline constexpr std::array kFollowerHandlers{&kDirectionHandler, &kPolicyHandler};

/// One for each follower part, and the direction handler too for the continuous columns of a MILP. They refer
/// to the reformulation, which is scaled.
std::vector<std::unique_ptr<search::ConstraintHandler>> make_follower_handlers(
    const Reformulation& reformulation, const SolveContext& context);

/// The reformulation's routes, and then those of its handlers.
std::vector<std::string> describe_methods(const Reformulation& reformulation);

}  // namespace biperp
