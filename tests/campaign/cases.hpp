// A seed gives one case of the campaign.
#pragma once

#include <string>

#include "support/models.hpp"

namespace biperp::testing {

/// A random program of some family, with something done to it that solvers dislike.
struct Case {
  Spec spec;
  Disguise disguise;
  std::string family;
  std::string twist;
};

Case make_case(int seed);

/// The same for the families with products.
Case make_product_case(int seed);

}  // namespace biperp::testing
