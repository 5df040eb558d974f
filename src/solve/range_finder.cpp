#include "solve/range_finder.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/parallel.hpp"

namespace biperp {

void RangeFinder::share_out(int tasks, const std::function<void(int, int)>& task) const {
  run_in_parallel(tasks, std::max(1, count(tighteners_)), context_.stop, task);
}

RangeFinder::Range RangeFinder::range_of(const SparseVector& terms, bool is_keen, int thread) {
  Range range{};
  for (const auto& [column, value] : terms) {
    range[0] += value * transformed_.ranges[column][value > 0 ? 0 : 1];
    range[1] += value * transformed_.ranges[column][value > 0 ? 1 : 0];
  }
  if (tighteners_.empty()) return range;
  std::optional<BoundTightener>& tightener = tighteners_[thread];
  if (!tightener) {
    tightener.emplace(transformed_.bare_problem().relaxation, greatest_cost_, context_, counter_);
  }
  if (is_keen || std::isinf(range[0])) range[0] = std::max(range[0], tightener->least(terms));
  if (is_keen || std::isinf(range[1])) range[1] = std::min(range[1], tightener->greatest(terms));
  return range[0] <= range[1] ? range : Range{-kInfinity, kInfinity};
}

}  // namespace biperp
