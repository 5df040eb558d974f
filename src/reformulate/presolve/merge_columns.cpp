#include <algorithm>
#include <utility>

#include "reformulate/presolve/multiples.hpp"
#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// The column `kept` stands for  kept + factor * gone.
struct Merger {
  int kept;
  int gone;
  double factor;
  Column kept_before;
  Column gone_before;

  void operator()(std::vector<double>& values, const std::vector<double>& /*guide*/) const {
    const double sum = values[kept];
    const double idle = std::clamp(0.0, gone_before.lower, gone_before.upper);
    const double wanted = sum - factor * idle;
    values[kept] = std::clamp(wanted, kept_before.lower, kept_before.upper);
    values[gone] = values[kept] == wanted
                       ? idle
                       : std::clamp((sum - values[kept]) / factor, gone_before.lower, gone_before.upper);
  }
};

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
    context.postsolve_steps.emplace_back(Merger{kept, gone, factor, sum, part});
    sum.lower += factor * (factor > 0 ? part.lower : part.upper);
    sum.upper += factor * (factor > 0 ? part.upper : part.lower);
    context.is_reused[kept] = true;
    zeros[gone] = {};
  }
  const bool has_merged = !zeros.empty();
  context.substitute(std::move(zeros));
  return has_merged;
}

}  // namespace biperp::presolve
