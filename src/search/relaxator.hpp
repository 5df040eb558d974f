// A relaxator bounds a node by a relaxation of its own, before the node's LP is solved. Where it closes the
// node or says how to branch, that LP is never needed.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "search/separator.hpp"

namespace biperp::search {

struct RelaxatorResult {
  /// No feasible point of the node is lower.
  double bound = -kInfinity;

  /// Closed literals on integers. Child k takes literal k and the negations of those before it, and one more
  /// child takes all the negations. With none, the node is processed as usual.
  std::vector<Literal> branches{};

  /// For a node that is processed: a region that is likely to hold its best point, and cuts that hold in it.
  std::vector<Literal> region{};
  std::vector<Cut> cuts{};

  /// The node is first narrowed to these, and all else is of what they leave. The rest has `excluded_bound`,
  /// which reaches the cutoff.
  std::vector<Literal> narrowing{};
  double excluded_bound = kInfinity;

  /// In place of `branches`: closed parts that cover the node, in the order in which to search them.
  std::vector<std::vector<Literal>> children{};

  /// The bound was worked out only as far as the cutoff needed. If the region lowers that, it is asked again.
  bool is_rough = false;
};

class Relaxator {
 public:
  virtual ~Relaxator() = default;

  /// Its row in the statistics.
  virtual std::string name() const = 0;

  /// Each thread has a copy of its own.
  virtual std::unique_ptr<Relaxator> clone() const = 0;

  /// Whether its bounds are so much better than the LP's that strengthening that would be a waste.
  virtual bool supersedes_lp() const { return false; }

  /// Its work so far, as pivots of the LP. The heuristics get a share of it.
  virtual std::int64_t pivots() const { return 0; }

  /// It may narrow the node by Domain::infer(). A bound that reaches the cutoff need not be improved on.
  virtual RelaxatorResult examine(Domain& node, double cutoff) = 0;
};

}  // namespace biperp::search
