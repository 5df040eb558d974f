// This is the objective of a follower that has the policy handler. It is linear in the follower's own
// columns, but the leader may set their prices:  e'y + Σ x_k (P_k'y).
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/subproblem.hpp"
#include "reformulate/products/product_table.hpp"

namespace biperp {

/// As a minimisation, and scaled. Values are by the subproblem's columns.
class FollowerCost {
 public:
  /// The subproblem is a part of the program. Both must outlive it.
  FollowerCost(const Program& program, const Subproblem& subproblem);

  bool has_prices() const { return !quantities_.empty(); }

  /// Each column's cost at the values' prices.
  std::vector<double> at(const std::vector<double>& values) const;
  /// The rate at which each column's cost changes along the direction.
  std::vector<double> drift_along(const std::vector<double>& direction) const;
  /// The total magnitude of the objective's terms.
  double size_at(const std::vector<double>& values) const;

  /// Both are functions of the whole program's columns. The first is the cost of a step in this direction.
  Affine slope_along(const std::vector<double>& direction) const;
  /// The cost of a policy, which gives each column as a function of the parameters, less the follower's own
  /// cost. It is linear in product columns. Nothing if the program lacks one of those.
  std::optional<Affine> excess_of(const std::vector<Affine>& policy) const;

 private:
  std::vector<double> with_prices(SparseVector costs, const std::vector<double>& values) const;
  SparseVector in_program(SparseVector terms) const;

  const Program& program_;
  const Subproblem& subproblem_;
  SparseVector linear_;
  std::map<int, SparseVector> quantities_;  ///< P_k, by the parameter x_k.
  std::optional<ProductTable> products_;
};

}  // namespace biperp
