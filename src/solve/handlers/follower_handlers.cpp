#include "solve/handlers/follower_handlers.hpp"

#include <algorithm>

#include "reformulate/levels/method_list.hpp"

namespace biperp {
namespace {

const FollowerHandlerKind& handler_for(const Program& program, const FollowerBlock& block) {
  return **std::ranges::find_if(kFollowerHandlers,
                                [&](const FollowerHandlerKind* kind) { return kind->fits(program, block); });
}

bool is_mixed_integer_lp(const Program& program, const Part& part) {
  const auto is_integer = [&program](int column) { return program.columns[column].is_integer(); };
  return part.pairs.empty() && !std::ranges::all_of(part.columns, is_integer);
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
    if (is_mixed_integer_lp(program, block.part)) {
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
