#include <algorithm>
#include <utility>

#include "math/util/multiples.hpp"
#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

/// Narrows the target's bounds by those of a row that is `factor` times it. Bounds that would cross stay
/// apart, for the LP to weigh against its tolerance.
template <typename Bounded>
bool absorb(Bounded& target, const Row& row, double factor, bool may_narrow) {
  double lower = row.lower / factor;
  double upper = row.upper / factor;
  if (factor < 0) std::swap(lower, upper);
  lower = std::max(lower, target.lower);
  upper = std::min(upper, target.upper);
  const bool narrows = lower != target.lower || upper != target.upper;
  if (!(lower <= upper) || lower == kInfinity || upper == -kInfinity || (narrows && !may_narrow)) {
    return false;
  }
  target.lower = lower;
  target.upper = upper;
  return true;
}

}  // namespace

bool merge_rows(PresolveContext& context) {
  Program& program = context.program;
  // A pair reads its column's bounds as its own.
  const std::vector<int> pairs_of = program.pair_counts();

  std::vector<const SparseVector*> terms;
  for (const Row& row : program.rows) terms.push_back(&row.terms);
  const std::vector<Entry> multiples = find_multiples(terms);

  std::vector<bool> is_merged(program.rows.size());
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = program.rows[index];
    if (count(row.terms) == 1) {
      const auto [column, factor] = row.terms.front();
      is_merged[index] = absorb(program.columns[column], row, factor, pairs_of[column] == 0);
    } else if (const auto [first, factor] = multiples[index]; first >= 0) {
      is_merged[index] = absorb(program.rows[first], row, factor, true);
    }
  }
  context.remove_rows(is_merged);
  return count(program.rows) < count(is_merged);
}

}  // namespace biperp::presolve
