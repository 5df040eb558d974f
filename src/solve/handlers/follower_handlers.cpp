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
    const Reformulation& reformulation, const SolveContext& context) {
  std::vector<std::unique_ptr<search::ConstraintHandler>> handlers;
  SubproblemExtractor extractor(reformulation.program);
  for (const FollowerBlock& block : reformulation.blocks) {
    Stop::poll_periodically(count(handlers));
    const Subproblem subproblem = extractor(block.part);
    handlers.push_back(
        handler_for(reformulation.program, block).make(reformulation.program, block, subproblem, context));
    if (is_mixed_integer_lp(reformulation.program, block.part)) {
      handlers.push_back(kDirectionHandler.make(reformulation.program, block, subproblem, context));
    }
  }
  return handlers;
}

std::vector<std::string> describe_methods(const Reformulation& reformulation) {
  MethodList routes;
  for (const std::string& route : reformulation.methods) routes.add(route);
  for (const FollowerBlock& block : reformulation.blocks) {
    routes.add(trait_of(reformulation.program, block) + ": " +
               handler_for(reformulation.program, block).method);
  }
  return routes.lines();
}

}  // namespace biperp
