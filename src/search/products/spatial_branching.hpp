// Where a point breaks a nonconvex product, this narrows the ranges of its factors: by LPs, and then by
// branching. The error of McCormick's inequalities falls with the product of the two widths.
#pragma once

#include <cstdint>
#include <vector>

#include "search/constraint_handler.hpp"
#include "search/node/domain.hpp"

namespace biperp::search {

/// For each product: the rate at which the node's bound would rise with its column, if no cut held that. The
/// node's LP must just have been solved. If it is unbounded, these are the columns' costs.
std::vector<double> prices_of_products(const Problem& problem, const Domain& node, const Point& optimum);

/// The nonconvex products that the LP's optimum breaks, each with its violation times its price. The worst
/// comes first.
SparseVector broken_products(const Problem& problem, const Point& optimum, const std::vector<double>& prices);

/// Ways to split the factors of the worst few. There are none if their ranges are as narrow as the arithmetic
/// allows.
std::vector<BranchingCandidate> spatial_candidates(const Problem& problem, const Domain& node,
                                                   const Point& optimum, const SparseVector& broken);

/// Optimisation-based bound tightening (OBBT), within one thread's nodes.
class FactorTightener {
 public:
  enum class Outcome { unchanged, narrowed, empty };

  /// The problem and the node must outlive it.
  /// With the technique off, it looks only for the bounds that are missing, without which there would be no
  /// proof.
  FactorTightener(const Problem& problem, Domain& node, const SearchSettings& settings)
      : problem_(problem),
        node_(node),
        is_on_(settings.techniques.has(Technique::tightening)),
        counter_(settings.counter(Technique::tightening)) {}

  /// Narrows the factors of the broken products to their ranges over the node's points that cost at most
  /// `greatest_cost`. Within its budget it takes the worst first. If `is_needed`, a missing bound is looked
  /// for beyond that. The LP loses its last solution. Throws Stopped.
  Outcome tighten(const Point& optimum, const SparseVector& broken, double greatest_cost, bool is_needed);

 private:
  /// Appends the bound on one side (1 for the lower), if an LP finds a much better one. Returns false if
  /// there is no point.
  bool find_bound(const Factor& factor, double side, const Point& optimum, std::vector<Literal>& bounds);

  const Problem& problem_;
  Domain& node_;
  bool is_on_;
  Counter* counter_;
  std::int64_t pivots_ = 0;
};

}  // namespace biperp::search
