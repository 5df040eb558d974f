// A separator finds cutting planes: linear inequalities that the LP's optimum breaks, and that no feasible
// point of the node does. Its cuts only raise the bound, so it may always find nothing. A constraint that
// needs cuts in order to hold has a ConstraintHandler instead.
#pragma once

#include <string>
#include <vector>

#include "search/point.hpp"

namespace biperp::search {

class Domain;

/// terms >= lower.  The terms are compressed, and only of columns: LinearForms::terms() expands any form.
/// Keep the largest coefficient near 1, and weaken `lower` by the rounding error of its computation.
struct Cut {
  SparseVector terms;
  double lower;

  /// It holds in every node, since it rests on no bound of this one. It then enters the cut pool. Any other
  /// cut lasts only for the dive below its node.
  bool is_global = false;
};

/// All threads share one Separator.
class Separator {
 public:
  virtual ~Separator() = default;

  /// Its row in the statistics.
  virtual std::string name() const = 0;

  /// Appends cuts. The point solves `node.lp()`, and is about to be branched on. If that LP is unbounded, it
  /// is a far point. `node.lp().problem()` has the node's bounds, and `node.lp().in_nonbasic_terms()` the
  /// tableau. The data is presolved and scaled, and a row's bounds do not reflect its columns'.
  virtual void separate(const Point& point, const Domain& node, std::vector<Cut>& cuts) const = 0;
};

}  // namespace biperp::search
