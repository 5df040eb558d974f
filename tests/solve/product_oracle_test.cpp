// The reference solver for products is tested on cases with known answers, and against its other methods.
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>

#include "support/models.hpp"
#include "support/product_generator.hpp"

namespace biperp::testing {
namespace {

void expect_truth(const Truth& found, const Truth& expected) {
  EXPECT_EQ(found.status, expected.status);
  EXPECT_NEAR(found.value, expected.value, 1e-10);
}

// The follower buys 8 - x at the tax x, so the revenue is x (8 - x).
TEST(ProductOracle, FindsTheBestTaxWithinABudget) {
  Spec spec;
  spec.variables = {{0, 0, std::nullopt}, {1, 0, std::nullopt}};
  spec.costs = {{0, 0}, {0, 0}};
  spec.pairs = {{1, 1, {1, 1}, -8}};
  spec.leader_products = {{0, 1, -1}};
  expect_truth(brute_force(spec), {Status::optimal, -16});

  spec.leader_products.clear();
  spec.costs[0] = {1, 0};
  spec.rows = {{0, {0, 0}, 14, std::nullopt, 0, {{0, 1, 1}}}};
  expect_truth(brute_force(spec), {Status::optimal, 4 - std::sqrt(2.0)});
  spec.rows[0].lower = 16;
  expect_truth(brute_force(spec), {Status::optimal, 4});
  spec.rows[0].lower = 17;
  expect_truth(brute_force(spec), {Status::infeasible, 0});
}

TEST(ProductOracle, FindsWhereALineTouchesACircle) {
  Spec spec;
  spec.variables = {{}, {}};
  spec.costs = {{1, 2}};
  spec.rows = {{0, {0, 0}, std::nullopt, 3, 0, {{0, 0, 1}, {1, 1, 1}}}};
  expect_truth(brute_force(spec), {Status::optimal, -std::sqrt(15.0)});
}

// The follower takes y = 1 at x = 0, and y = 0 at any x > 0.
TEST(ProductOracle, TellsALimitFromAnOptimumAndARay) {
  Spec spec;
  spec.variables = {{0, 0, std::nullopt}, {1, 0, std::nullopt}};
  spec.costs = {{0, 1}, {0, -1}};
  spec.rows = {{1, {0, 1}, std::nullopt, 1}};
  spec.pairs = {{1, 1, {1, 0}, 0}};
  spec.leader_products = {{0, 0, 1}};
  expect_truth(brute_force(spec), {Status::not_attained, 0});
  spec.costs[0][0] = -1;
  expect_truth(brute_force(spec), {Status::optimal, -0.25});
  spec.leader_products = {{0, 1, 1}};
  expect_truth(brute_force(spec), {Status::unbounded, 0});
}

// The follower buys x units at the price x, or pays 2 to buy none. So it buys up to the price sqrt(2).
TEST(ProductOracle, FindsAnIrrationalPriceAtWhichTheFollowerSwitches) {
  Spec spec;
  spec.variables = {{0, 1, 3}, {1, 0, std::nullopt}, {1, 0, 1, true}};
  spec.costs = {{0, -1, 0}, {0, 0, 2}};
  spec.rows = {{1, {-1, 1, 3}, 0, std::nullopt}};
  spec.follower_products = {{0, 1, 1}};
  expect_truth(brute_force(spec), {Status::optimal, -std::sqrt(2.0)});
}

TEST(ProductOracle, AgreesWithTheLinearMethodWhereThereAreNoProducts) {
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(5) && family.levels < 3; ++seed) {
      SCOPED_TRACE(family.name + ", seed " + std::to_string(seed));
      try {
        const Spec spec = generate(family, seed);
        expect_truth(brute_force_by_faces(spec), brute_force(spec));
      } catch (const std::overflow_error&) {
        continue;
      }
    }
  }
}

// With an idle integer, the follower is no longer replaced by its KKT conditions.
TEST(ProductOracle, AgreesWithTheKktConditionsOfAnLpWithTolls) {
  int compared = 0;
  for (int seed = 0; seed < seeds(40); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Spec spec = product_family_named("revenue_of_tolls").generate(seed);
    spec.squares.clear();
    try {
      const Truth truth = brute_force(spec);
      spec.add({1, 0, 0, true});
      expect_truth(brute_force(spec), truth);
      ++compared;
    } catch (const std::overflow_error&) {
      continue;
    }
  }
  EXPECT_GE(compared, quota(20));
}

}  // namespace
}  // namespace biperp::testing
