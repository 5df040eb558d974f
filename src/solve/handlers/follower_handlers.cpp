#include "solve/handlers/follower_handlers.hpp"

#include <algorithm>
#include <span>

#include "reformulate/levels/method_list.hpp"

namespace biperp {
namespace {

const FollowerHandlerKind& handler_for(const Program& program, const FollowerBlock& block) {
  return **std::ranges::find_if(kFollowerHandlers,
                                [&](const FollowerHandlerKind* kind) { return kind->fits(program, block); });
}

/// A price near a tie, times a small change of a continuous column, saves too little for the policy handler
/// to see.
bool needs_directions_too(const FollowerBlock& block, const Subproblem& subproblem) {
  const Program& program = subproblem.program;
  const auto is_own = [&subproblem](const Pair& pair) { return !subproblem.is_parameter(pair.column); };
  const bool has_prices = !program.objectives[kFollower].products.empty();
  return block.matrix.kind == lcp::MatrixClass::Kind::general &&
         !std::ranges::all_of(std::span(program.columns).first(subproblem.own_columns),
                              &Column::is_integer) &&
         (program.pairs.empty() || (has_prices && std::ranges::all_of(program.pairs, is_own)));
}

}  // namespace

std::vector<std::unique_ptr<search::ConstraintHandler>> make_follower_handlers(
    const TransformedProblem& transformed, const SolveContext& context) {
  const Program& program = transformed.program;
  std::vector<std::unique_ptr<search::ConstraintHandler>> handlers;
  BlockExtractor extractor(program, transformed.weights);
  for (const FollowerBlock& block : transformed.blocks) {
    if (!block.needs_handler()) continue;
    Stop::poll_periodically(count(handlers));
    const Subproblem subproblem = extractor(block).subproblem;
    handlers.push_back(handler_for(program, block).make(program, block, subproblem, context));
    if (needs_directions_too(block, subproblem)) {
      handlers.push_back(kDirectionHandler.make(program, block, subproblem, context));
    }
  }
  return handlers;
}

std::vector<std::string> describe_methods(const Reformulation& reformulation) {
  MethodList methods;
  for (const std::string& method : reformulation.methods) methods.add(method);
  for (const FollowerBlock& block : reformulation.blocks) {
    if (!block.needs_handler()) continue;
    methods.add(trait_of(reformulation.program, block) + ": " +
                handler_for(reformulation.program, block).method);
  }
  return methods.lines();
}

}  // namespace biperp
