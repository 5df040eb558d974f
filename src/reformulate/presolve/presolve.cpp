#include "reformulate/presolve/presolve.hpp"

#include <algorithm>
#include <utility>

#include "math/util/stop.hpp"
#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// Later rounds find little, and each costs a pass.
constexpr int kMostRounds = 4;

void apply_in_rounds(PresolveContext& context, const Techniques& techniques, Statistics* statistics) {
  bool has_changed = true;
  for (int round = 0; round < kMostRounds && has_changed; ++round) {
    has_changed = false;
    for (const auto& [technique, name, apply] : kReductions) {
      if (!techniques.has(technique)) continue;
      Stop::poll();
      TimedCall call(statistics, StatisticsGroup::reduction, name);
      has_changed |= call.succeed_if(apply(context));
    }
  }
}

bool keeps_its_columns(const FollowerBlock& block, const PresolveContext& context, const Program& original) {
  const auto is_kept = [&](PairIndex pair) { return !context.is_reused[original.pairs[pair].column]; };
  return !block.kkt || (std::ranges::all_of(block.kkt->stationarity, is_kept) &&
                        std::ranges::all_of(block.kkt->constraints, is_kept));
}

void renumber(Program& program, const std::vector<int>& places) {
  const auto move = [&places](SparseVector& terms) {
    for (Entry& term : terms) term.index = places[term.index];
  };
  for (Row& row : program.rows) move(row.terms);
  for (Pair& pair : program.pairs) {
    pair.column = places[pair.column];
    move(pair.function.terms);
  }
  for (ProductColumn& product : program.product_columns) {
    product.column = places[product.column];
    move(product.first);
    move(product.second);
  }
  for (Objective& objective : program.objectives) {
    move(objective.linear.terms);
    for (Product& product : objective.products) {
      product = {places[product.first], places[product.second], product.value};
    }
  }
}

}  // namespace

PresolvedProgram reduce(const Reformulation& reformulation, const Techniques& techniques,
                        Statistics* statistics) {
  TimedCall phase(statistics, StatisticsGroup::phase, "presolve");
  PresolveContext context(reformulation.program, reformulation.blocks);
  if (context.program.levels() == 1) apply_in_rounds(context, techniques, statistics);
  if (techniques.has(Technique::projection)) {
    TimedCall call(statistics, StatisticsGroup::reduction, name_of(Technique::projection));
    call.succeed_if(project_tariffs(context));
  }
  phase.succeed_if(!context.postsolve_steps.empty() ||
                   count(context.program.rows) < count(reformulation.program.rows));

  PresolvedProgram result{std::move(context.program), {}, {std::move(context.postsolve_steps), {}, {}}};
  std::vector<int>& places = result.postsolve.places;
  std::vector<Column> columns = std::exchange(result.program.columns, {});
  for (int column = 0; column < count(columns); ++column) {
    places.push_back(context.is_removed[column] ? -1 : result.program.add(std::move(columns[column])));
    if (!context.is_removed[column]) result.postsolve.origins.push_back(column);
  }
  renumber(result.program, places);
  for (FollowerBlock& block : context.blocks) {
    if (!keeps_its_columns(block, context, reformulation.program)) continue;
    for (int& column : block.part.columns) column = places[column];
    result.blocks.push_back(std::move(block));
  }
  for (int column = 0; column < count(places); ++column) {
    if (context.is_reused[column]) places[column] = -1;
  }
  return result;
}

}  // namespace biperp::presolve
