// These constraint handlers enforce the optimality of a block that has no KKT pairs. To add one, declare it
// here and list it in kFollowerHandlers.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "model/subproblem.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "search/problem.hpp"
#include "solve/transformed_problem.hpp"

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

/// A block gets the first that fits. The last fits every block.
inline constexpr std::array kFollowerHandlers{&kDirectionHandler, &kPolicyHandler};

/// One for each block that needs it, and the direction handler too for the continuous columns of a MILP or of
/// a block with prices. They refer to both arguments.
std::vector<std::unique_ptr<search::ConstraintHandler>> make_follower_handlers(
    const TransformedProblem& transformed, const SolveContext& context);

/// The reformulation's methods, and then those of its handlers.
std::vector<std::string> describe_methods(const Reformulation& reformulation);

}  // namespace biperp
