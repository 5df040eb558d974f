// A revenue is often written in variables that equations define, such as total emissions, or a dual(). This
// writes such a product in the columns that the identities have, so that it can cancel.
#pragma once

#include <optional>
#include <vector>

#include "reformulate/products/identities.hpp"

namespace biperp {

class Aliases {
 public:
  /// The identities must outlive it.
  Aliases(const Program& program, const Identities& identities);

  /// An expression that is equal at every feasible point. Each product that no identity has is replaced, if a
  /// few equations turn it into products that they do have. Nothing if none was.
  std::optional<Objective> resolve(const Objective& expression);

 private:
  /// Appends the product, in known monomials. On failure it leaves the sum as it was.
  bool expand(int first, int second, double value, int depth, Objective& sum);
  bool substitute(const Affine& equation, int column, int other, double value, int depth, Objective& sum);

  const Identities& identities_;
  std::vector<Affine> equations_;          ///< Each is zero.
  std::vector<std::vector<int>> holders_;  ///< By column: the shortest equations that have it.
  double steps_left_;
};

}  // namespace biperp
