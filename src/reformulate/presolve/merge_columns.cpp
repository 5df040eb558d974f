#include <algorithm>
#include <utility>

#include "math/util/multiples.hpp"
#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

SparseVector all_entries(const Usage& usage, const Program& program) {
  SparseVector entries = usage.rows;
  for (const auto& [pair, value] : usage.functions) entries.push_back({count(program.rows) + pair, value});
  if (usage.cost != 0) entries.push_back({count(program.rows) + count(program.pairs), usage.cost});
  return entries;
}

}  // namespace

bool merge_columns(PresolveContext& context) {
  Program& program = context.program;
  std::vector<SparseVector> entries;
  for (const Usage& usage : context.usages()) {
    entries.push_back(usage.is_plain ? all_entries(usage, program) : SparseVector());
  }
  std::vector<const SparseVector*> vectors;
  vectors.reserve(entries.size());
  for (const SparseVector& vector : entries) vectors.push_back(&vector);
  const std::vector<Entry> multiples = find_multiples(vectors);

  std::map<int, Affine> zeros;
  for (int gone = 0; gone < count(multiples); ++gone) {
    const auto [kept, factor] = multiples[gone];
    if (kept < 0) continue;
    Column& sum = program.columns[kept];
    const Column& part = program.columns[gone];
    context.postsolve_steps.emplace_back(
        ColumnMerge{kept, gone, factor, {sum.lower, sum.upper}, {part.lower, part.upper}});
    sum.lower += factor * (factor > 0 ? part.lower : part.upper);
    sum.upper += factor * (factor > 0 ? part.upper : part.lower);
    context.is_reused[kept] = true;
    zeros[gone] = {};
  }
  const bool has_merged = !zeros.empty();
  context.substitute(zeros);
  return has_merged;
}

}  // namespace biperp::presolve
