// Seeded degenerate programs with products of every kind are compared with the exact solver.
#include <stdexcept>
#include <string>

#include "support/models.hpp"
#include "support/product_generator.hpp"

namespace biperp::testing {
namespace {

class RandomProducts : public ::testing::TestWithParam<int> {};

void expect_right_with_products(const Spec& spec, const Truth& truth, bool may_lack_a_range,
                                const Disguise& disguise, const Options& options) {
  const Model model = build(spec, disguise);
  const double sign = disguise.maximizes ? -1 : 1;
  const Result result = solve(model, options);
  if (may_lack_a_range && lacks_a_range(result)) {
    EXPECT_TRUE(is_consistent(result, truth, sign)) << text_of(model);
  } else {
    // A point within the gap of a limit is `optimal` by definition.
    const bool is_near_limit = truth.status == Status::not_attained && result.status == Status::optimal;
    EXPECT_TRUE(agrees(result, {is_near_limit ? Status::optimal : truth.status, truth.value}, sign))
        << text_of(model);
  }
}

TEST_P(RandomProducts, AgreeWithBruteForce) {
  const ProductFamily& family = product_families()[GetParam()];
  int compared = 0;
  for (int seed = 0; seed < seeds(15) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Spec spec = family.generate(seed);
    Truth truth;
    try {
      truth = brute_force(spec);
    } catch (const std::overflow_error&) {
      continue;
    }
    ++compared;
    const bool may_lack_a_range = family.name != "convex" && !has_bounded_factors(spec);
    Options options;
    options.time_limit = 60;
    expect_right_with_products(spec, truth, may_lack_a_range, {}, options);
    if (seed % 2 == 1) options.without = {"cancellation"};
    expect_right_with_products(spec, truth, may_lack_a_range,
                               {.maximizes = true, .decades = 2, .is_shuffled = true, .seed = seed}, options);
  }
  EXPECT_GE(compared, seeds(15) / 2);
}

INSTANTIATE_TEST_SUITE_P(Families, RandomProducts, ::testing::Range(0, count(product_families())),
                         [](const auto& test) { return product_families()[test.param].name; });

}  // namespace
}  // namespace biperp::testing
