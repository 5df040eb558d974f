// This finds the ranges of many linear functions, from the columns' ranges and by bound tightening, on
// several threads.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "solve/bound_tightener.hpp"
#include "solve/transformed_problem.hpp"

namespace biperp {

class RangeFinder {
 public:
  using Range = std::array<double, 2>;

  /// Only the points that cost no more than `greatest_cost` count. The references must outlive it.
  RangeFinder(const TransformedProblem& transformed, double greatest_cost, int threads,
              const SolveContext& context, Counter* counter)
      : transformed_(transformed),
        greatest_cost_(greatest_cost),
        context_(context),
        counter_(counter),
        tighteners_(threads) {}

  /// After this it solves no LP.
  void keep_to_bounds() { tighteners_.clear(); }

  /// Calls task(index, thread) for each index below `tasks`.
  void share_out(int tasks, const std::function<void(int, int)>& task) const;

  /// The thread's own LP looks for each end that is infinite, or with `is_keen` for both. Throws Stopped.
  Range range_of(const SparseVector& terms, bool is_keen, int thread);

 private:
  const TransformedProblem& transformed_;
  double greatest_cost_;
  const SolveContext& context_;
  Counter* counter_;
  std::vector<std::optional<BoundTightener>> tighteners_;
};

}  // namespace biperp
