// What becomes of products: the split into squares, and cancellation in models whose answers are worked out
// by hand.
#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "reformulate/products/squares.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

TEST(Squares, AddUpToTheFormAndLeaveNothingOfAConvexOne) {
  for (int seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const auto small = [&random] { return static_cast<double>(random() % 7) / 10 - 0.3; };
    const int size = 2 + seed % 7;
    const bool is_convex = seed % 2 == 0;
    Objective form;
    // Fewer squares than columns make it singular.
    for (int square = 0; square <= seed % 5; ++square) {
      std::vector<double> factor(size);
      std::ranges::generate(factor, small);
      const double sign = is_convex || square > 0 ? 1 : -1;
      for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) form.products.push_back({i, j, sign * factor[i] * factor[j]});
      }
    }
    compress(form.products);
    const ConvexSplit split = split_off_squares(form.products);
    EXPECT_TRUE(!is_convex || split.rest.empty()) << seed;
    std::vector<double> point(size);
    std::ranges::generate(point, small);
    double sum = evaluate(Objective{false, {}, split.rest}, point);
    for (const auto& [weight, terms] : split.squares) {
      EXPECT_GT(weight, 0);
      sum += weight * dot(terms, point) * dot(terms, point);
    }
    EXPECT_NEAR(sum, evaluate(form, point), 1e-13) << seed;
  }
}

TEST(Squares, StaySparseOnALongChain) {
  constexpr int kLength = 5000;
  std::vector<Product> chain;
  for (int j = 0; j < kLength; ++j) chain.insert(chain.end(), {{j, j, 1}, {j, j + 1, -2}, {j + 1, j + 1, 1}});
  compress(chain);
  const ConvexSplit split = split_off_squares(chain);
  EXPECT_TRUE(split.rest.empty());
  for (const ConvexSplit::Square& square : split.squares) EXPECT_LE(count(square.form), 2);
}

enum class Left { nothing, squares, switches, nonconvex };

/// Of the product columns that the leader's objective has, the hardest kind.
Left left_of(const std::string& text) {
  const Program program = reformulate(parse_model(text).program(), {}).program;
  const std::vector<double> costs =
      to_dense(program.objectives[kLeader].linear.terms, count(program.columns));
  Left left = Left::nothing;
  for (const ProductColumn& product : program.product_columns) {
    if (costs[product.column] == 0) continue;
    const Left bilinear =
        program.columns[product.first.front().index].is_binary() ? Left::switches : Left::nonconvex;
    left = std::max(left, product.is_square() && !product.needs_ceiling ? Left::squares : bilinear);
  }
  return left;
}

void expect_left(const std::string& text, Left left, double value) {
  EXPECT_EQ(left_of(text), left) << text;
  expect_optimum(text, value);
}

// Ten travellers choose between a toll road for 6 of them, and a free road that costs 4 more.
std::string over_two_roads(std::string leader) {
  return leader.append(
      "follower\nvar fast in [0, 6]\nvar slow >= 0\nminimize (1 + toll) * fast + 5 slow\nfast + slow = 10\n");
}

TEST(Cancellation, MakesATollsRevenueLinearWithEitherSign) {
  expect_left(over_two_roads("leader\nvar toll >= 0\nmaximize toll * fast\n"), Left::nothing, 24);
  expect_left(over_two_roads("leader\nvar toll in [1, 3]\nminimize toll * fast\n"), Left::nothing, 6);
}

// At a toll of 3 the revenue of 18 is the most that the budget allows.
TEST(Cancellation, IsNotUpsetByBoundsThatStandForNone) {
  for (const char* vast : {"1e9", "1e12", "1e15", "1e20"}) {
    const std::string follower = fmt::format(
        "follower\nvar fast in [0, 6]\nvar slow >= -{0}\nminimize (1.1 + toll) * fast + 5.1 slow\nfast + "
        "slow = 10\nslow <= {0}",
        vast);
    expect_left("leader\nvar toll >= 0\nmaximize toll * fast\n" + follower, Left::nothing, 24);
    expect_optimum("leader\nvar toll in [0, 3.5]\nmaximize toll\ntoll * fast <= 18\n" + follower, 3);
  }
}

TEST(Cancellation, SeesThroughVariablesThatEquationsDefine) {
  expect_left(
      over_two_roads(
          "leader\nvar toll, fare, trips >= 0\nfare = 2 toll + 1\ntrips = 3 fast\nmaximize fare * trips\n"),
      Left::nothing, 9 * 18);
}

TEST(Cancellation, MakesABudgetLinear) {
  const std::string text =
      over_two_roads("leader\nvar toll >= 0\nmaximize toll - 9 slow\ntoll * fast <= 15\ntoll <= 3\n");
  EXPECT_TRUE(reformulate(parse_model(text).program(), {}).program.product_columns.empty());
  expect_optimum(text, 2.5 - 9 * 4);
}

// At the rival's price of 8 the producer sells 5, and at the peaker's 20 it sells the last 2.
TEST(Cancellation, MakesARevenueAtNodalPricesLinear) {
  expect_left(
      "leader\nvar bid >= 0\nmaximize (dual(balance) - 3) * own\n"
      "follower\nvar own in [0, 5]\nvar rival in [1, 6]\nvar peaker >= 0\n"
      "minimize bid * own + 8 rival + 20 peaker\nbalance: own + rival + peaker = 8",
      Left::nothing, 17 * 2);
}

// With the line, 4 flow from a price of 10 to one of 30.
TEST(Cancellation, MakesTheRentOfALineThatMayBeBuiltLinear) {
  expect_left(
      "leader\nvar build binary\nmaximize (dual(city) - dual(coast)) * flow - 50 build\n"
      "follower\nvar cheap, dear >= 0\nvar flow in [-4, 4]\nvar angle\nminimize 10 cheap + 30 dear\n"
      "flow = 2 build * angle\ncoast: cheap - flow = 1\ncity: dear + flow = 9",
      Left::nothing, 80 - 50);
}

// Each duopolist sells (90 - tax) / 3, so the revenue is greatest at a tax of 45.
TEST(Cancellation, MakesATaxsRevenueConcaveHoweverTheMarketIsWritten) {
  const std::string leader = "leader\nvar tax >= 0\nmaximize tax * (a + b)\nfollower\nvar a, b >= 0\n";
  const std::string with_total =
      "var total\na complements a + total + tax - 90\nb complements b + total + tax - 90\n";
  for (const std::string& market :
       {std::string("a complements 2 a + b + tax - 90\nb complements a + 2 b + tax - 90"),
        std::string("a complements 2 a + b + tax - 90\nb complements 7 (a + 2 b + tax - 90)"),
        with_total + "total complements total - a - b", with_total + "total = a + b",
        std::string("minimize a^2 + a * b + b^2 + (tax - 90) * (a + b)")}) {
    expect_left(leader + market, Left::squares, 45 * 30);
  }
}

// Coal sells 40 up to a tax of 15, and then the two plants tie.
TEST(Cancellation, MakesARevenueConcaveUnderASingularMatrix) {
  expect_left(
      "leader\nvar tax in [0, 40]\nmaximize tax * coal\nfollower\nvar coal in [0, 40]\nvar gas >= 0\n"
      "coal complements tax - 80 + coal + gas\ngas complements coal + gas - 65",
      Left::squares, 600);
}

TEST(Cancellation, LeavesWhatDoesNotCancelAsItWasWritten) {
  expect_left(
      "leader\nvar toll in [0, 5]\nmaximize toll * slow - 7 toll\nslow <= 4\nvar fee in [0, 1]\n"
      "follower\nvar fast in [0, 6]\nvar slow in [0, 9]\nminimize (1 + toll) * fast + (5 + fee) * "
      "slow\nfast + slow >= 10",
      Left::nonconvex, 0);
}

}  // namespace
}  // namespace biperp::testing
