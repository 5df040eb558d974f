#include "reformulate/levels/reformulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "biperp/error.hpp"
#include "reformulate/levels/kkt.hpp"
#include "reformulate/levels/systems.hpp"

namespace biperp {
namespace {

bool has_integers(const Program& program, const Part& part) {
  return std::ranges::any_of(part.columns, [&](int column) { return program.columns[column].is_integer(); });
}

/// Hands to the level above each part of the last level that is indifferent, or convex.
void dissolve_easy_parts(Program& program, std::vector<FollowerBlock>& blocks, MethodList& methods) {
  const int level = program.levels() - 1;
  const bool has_duals = program.has_duals();
  std::vector<Part> convex;
  std::vector<Part> indifferent;
  SubproblemExtractor extractor(program);
  for (Part& part : independent_parts(program, level)) {
    const Objective objective = extractor(part).program.objectives[level];
    if (objective.linear.terms.empty() && objective.products.empty() && !has_duals) {
      if (!part.pairs.empty()) methods.add("the pairs have no objective over them: a plain LPCC, for any M");
      indifferent.push_back(std::move(part));
    } else if (part.pairs.empty() && !has_integers(program, part)) {
      const bool is_quadratic = std::ranges::any_of(objective.products, [&part](const Product& product) {
        return product.second < count(part.columns);
      });
      methods.add(fmt::format("the {} is {}: its KKT conditions become pairs", level_name(level),
                              is_quadratic ? "a convex QP" : "an LP"));
      convex.push_back(std::move(part));
    }
  }
  for (const Part& part : indifferent) move_to_level(program, part, level - 1);
  for (FollowerBlock& block : replace_by_kkt(program, convex)) blocks.push_back(std::move(block));
  std::erase_if(program.rows,
                [](const Row& row) { return row.lower == -kInfinity && row.upper == kInfinity; });
}

FollowerBlock classified(const Program& program, const Part& part, const Subproblem& subproblem) {
  FollowerBlock block{part, has_integers(program, part) ? lcp::MatrixClass() : classify_pairs(subproblem)};
  if (block.matrix.kind == lcp::MatrixClass::Kind::general &&
      !subproblem.program.objectives[kFollower].products.empty()) {
    throw Error(fmt::format(
        "not solved: the follower's objective has products of variables, and {} (the part with {}). "
        "Such a follower needs a linear objective",
        trait_of(program, block), name_some(program, part.columns)));
  }
  return block;
}

}  // namespace

std::string trait_of(const Program& program, const FollowerBlock& block) {
  return has_integers(program, block.part) ? "the follower has integers"
                                           : "M is " + lcp::describe(block.matrix);
}

Reformulation reformulate(Program program, const SolveContext& context) {
  Reformulation reformulation;
  MethodList methods;
  for (int level = program.levels() - 1; level > kLeader; --level) {
    context.stop.throw_if_due();
    settle_systems(program, reformulation.blocks, level, context, methods);
    context.stop.throw_if_due();
    dissolve_easy_parts(program, reformulation.blocks, methods);
    SubproblemExtractor extractor(program);
    const std::vector<Part> remaining = independent_parts(program, level);
    for (const Part& part : remaining) {
      context.stop.throw_if_due();
      if (level == kThirdLevel) {
        throw Error(
            fmt::format("not solved: the third level has {} under an objective (the part with {}). It must "
                        "be an LP or a convex QP",
                        part.pairs.empty() ? "integers" : "pairs", name_some(program, part.columns)));
      }
      reformulation.blocks.push_back(classified(program, part, extractor(part)));
    }
    if (remaining.empty()) program.objectives.pop_back();
  }
  if (program.levels() == 1) settle_systems(program, reformulation.blocks, kLeader, context, methods);

  reformulation.methods = methods.lines();
  if (reformulation.methods.empty() && program.levels() == 1) {
    reformulation.methods.emplace_back(program.pairs.empty() ? "a single level" : "a plain LPCC");
  }
  reformulation.program = std::move(program);
  return reformulation;
}

}  // namespace biperp
