// This is optimisation-based bound tightening (OBBT): it finds the range of a linear function by two LPs.
#pragma once

#include "math/lp/solver.hpp"
#include "math/util/statistics.hpp"
#include "search/literal.hpp"

namespace biperp {

/// How far linear functions can go over the points of an LP that cost no more than a given value.
class BoundTightener {
 public:
  BoundTightener(lp::LinearProgram relaxation, double greatest_cost, const SolveContext& context,
                 Counter* counter = nullptr);

  /// Takes these literals in place of the last ones. Those on forms outside the LP are left out.
  void keep_to(const std::vector<search::Literal>& literals);

  /// A little below the least value: -infinity if there is none or it is not known, and infinity if there is
  /// no point. Throws Stopped.
  double least(const SparseVector& terms);
  double greatest(const SparseVector& terms) { return -least(scaled(terms, -1)); }

  /// By variable: where the last extreme was found. Empty before any was.
  const std::vector<double>& point() const { return point_; }

 private:
  std::vector<double> lower_;  ///< The relaxation's.
  std::vector<double> upper_;
  lp::Solver lp_;
  Counter* counter_;
  std::vector<double> point_;
};

}  // namespace biperp
