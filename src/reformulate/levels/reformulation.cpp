#include "reformulate/levels/reformulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "biperp/error.hpp"
#include "reformulate/levels/kkt.hpp"
#include "reformulate/levels/systems.hpp"
#include "reformulate/products/cancellation.hpp"
#include "reformulate/products/lifting.hpp"
#include "reformulate/products/loose_bounds.hpp"
#include "reformulate/products/switches.hpp"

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
  const auto is_own = [&subproblem](const Product& product) {
    return !subproblem.is_parameter(product.second);
  };
  if (block.matrix.kind == lcp::MatrixClass::Kind::general &&
      std::ranges::any_of(subproblem.program.objectives[kFollower].products, is_own)) {
    throw Error(fmt::format(
        "not solved: the follower's objective has products of its own variables, and {} (the part with {}). "
        "Such a follower needs a linear objective, whose costs may depend on the leader's variables. A row "
        "may "
        "define a variable as the product of a binary with another",
        trait_of(program, block), name_some(program, part.columns)));
  }
  return block;
}

/// For the rows that stay at the last level.
void write_switches_with_pairs(Program& program) {
  const int level = program.levels() - 1;
  ProductTable table(program);
  for (RowIndex row; row < program.rows.end_index(); ++row) {
    if (program.rows[row].level == level) replace_by_switches(program, table, row, level);
  }
}

int rows_with_products(const Program& program, bool of_leader) {
  return static_cast<int>(std::ranges::count_if(program.rows, [of_leader](const Row& row) {
    return !row.products.empty() && (row.level == kLeader) == of_leader;
  }));
}

void cancel_and_describe(Program& program, int first_multiplier, const SolveContext& context,
                         Statistics* statistics, MethodList& methods) {
  TimedCall call(statistics, StatisticsGroup::reduction, name_of(Technique::cancellation));
  const std::vector<Product> before = program.objectives[kLeader].products;
  const int rows = rows_with_products(program, true);
  remove_loose_bounds(program, context);
  if (!call.succeed_if(cancel_products(program, first_multiplier))) return;

  const std::vector<Product>& after = program.objectives[kLeader].products;
  if (after != before) {
    methods.add(after.empty()
                    ? "products in the leader's objective: made linear, since they cancel against the pairs"
                    : "products in the leader's objective: some cancel against the pairs");
  }
  if (const int linear = rows - rows_with_products(program, true); linear > 0) {
    methods.add(fmt::format(
        "products in {} of the leader's rows: made linear, since they cancel against the pairs", linear));
  }
}

}  // namespace

std::string trait_of(const Program& program, const FollowerBlock& block) {
  return has_integers(program, block.part) ? "the follower has integers"
                                           : "M is " + lcp::describe(block.matrix);
}

Reformulation reformulate_levels(Program program, const SolveContext& context, const Techniques& techniques,
                                 Statistics* statistics) {
  Reformulation reformulation;
  MethodList methods;
  reformulation.model_objective = program.objectives[kLeader];
  const int model_columns = count(program.columns);
  if (const int switched = rows_with_products(program, false); switched > 0) {
    methods.add(
        fmt::format("products in {} of the follower's rows: each has a binary, and is solved exactly by "
                    "branching on that",
                    switched));
  }
  for (int level = program.levels() - 1; level > kLeader; --level) {
    context.stop.throw_if_due();
    settle_systems(program, reformulation.blocks, level, context, methods);
    context.stop.throw_if_due();
    dissolve_easy_parts(program, reformulation.blocks, methods);
    write_switches_with_pairs(program);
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
  if (methods.lines().empty() && program.levels() == 1) {
    const char* const with_pairs = program.has_products() ? "a single level with pairs" : "a plain LPCC";
    methods.add(program.pairs.empty() ? "a single level" : with_pairs);
  }
  if (program.has_products() && techniques.has(Technique::cancellation)) {
    cancel_and_describe(program, model_columns, context, statistics, methods);
  }
  reformulation.methods = methods.lines();
  reformulation.program = std::move(program);
  return reformulation;
}

Reformulation reformulate(Program program, const SolveContext& context, const Techniques& techniques,
                          Statistics* statistics) {
  Reformulation reformulation = reformulate_levels(std::move(program), context, techniques, statistics);
  for (std::string& line : lift_products(reformulation.program, reformulation.blocks)) {
    reformulation.methods.push_back(std::move(line));
  }
  return reformulation;
}

}  // namespace biperp
