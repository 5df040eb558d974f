// A separator finds cutting planes: linear inequalities that the LP's optimum breaks, and that no feasible
// point of the node does. Its cuts only raise the bound, so it may always find nothing. A constraint that
// needs cuts in order to hold has a ConstraintHandler instead.
#pragma once

#include <string>
#include <vector>

#include "search/point.hpp"

namespace biperp::search {

class Domain;  // In node/domain.hpp.

/// terms >= lower.  The terms are only of columns: LinearForms::terms() expands any form. Make one with
/// make_cut().
struct Cut {
  SparseVector terms;
  double lower;

  /// It holds in every node, since it rests on no bound of this one. It then enters the cut pool. Any other
  /// cut lasts only for the dive below its node.
  bool is_global = false;
};

/// Merges repeated terms, scales the largest coefficient to 1, and weakens `lower` by its rounding error.
/// `size` is the sum of the magnitudes of the numbers that were added to give `lower`.
Cut make_cut(SparseVector terms, double lower, double size);

/// All threads share one Separator.
class Separator {
 public:
  virtual ~Separator() = default;

  /// Its row in the statistics.
  virtual std::string name() const = 0;

  /// Appends cuts. The point solves `node.lp()`, and is about to be branched on. `point.base` has the values
  /// of the LP's variables, unless that LP is unbounded: `point.kind` is then `far`, and the point lies along
  /// a ray.
  ///
  /// `node.lp().problem()` has the node's bounds on those variables, `node.forms()` their terms, and
  /// `node.lp().in_nonbasic_terms()` the tableau. The data is presolved and scaled, and a row's bounds do not
  /// reflect its columns'.
  virtual void separate(const Point& point, const Domain& node, std::vector<Cut>& cuts) const = 0;
};

}  // namespace biperp::search
