// These families of random programs have products. Their data are small integers, so ties and degeneracy are
// the rule.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/spec.hpp"

namespace biperp::testing {

struct ProductFamily {
  std::string name;
  std::function<Spec(int seed)> generate;
};

const std::vector<ProductFamily>& product_families();
const ProductFamily& product_family_named(const std::string& name);

/// Whether each product has a binary factor, or bounds on both factors. The solver then has no
/// reason to ask for a range.
bool has_bounded_factors(Spec spec);

}  // namespace biperp::testing
