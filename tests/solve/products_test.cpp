// Products in the parts of a solve that the random families do not reach. The answers are worked out by hand.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "support/models.hpp"

namespace biperp::testing {
namespace {

TEST(Products, WithNoRangeGiveAPointAndTheVariablesName) {
  // The least is 0, since x y >= 0 wherever the rows hold. No range shows that.
  const Result result =
      solve(parse_model("leader\nvar x, y >= 0\nvar z in [0, 1]\nminimize x^2 - x * y + z\ny <= x"));
  EXPECT_TRUE(lacks_a_range(result)) << result.message;
  EXPECT_TRUE(contains(result.message, "'x'"));
  EXPECT_FALSE(contains(result.message, "'z'"));
  EXPECT_EQ(result.objective, 0);
  EXPECT_FALSE(result.bound.has_value());
}

TEST(Products, GiveAConvexMinimumToItsLastDigitsWhateverTheGap) {
  Options options;
  options.gap = 1e-2;
  const Result result = solve(
      parse_model("leader\nvar x, y >= 0\nminimize (3 x - 1e6)^2 + (y - 1)^2\nx complements y"), options);
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.values[0], 1e6 / 3, 1e-8);
}

TEST(Products, MeetARowAtAnIrrationalPoint) {
  const Result result =
      expect_optimum("leader\nvar x, y >= 0\nminimize x + y\nx * y = 2\nx <= 9\ny <= 9", 2 * std::sqrt(2.0));
  EXPECT_NEAR(result.values[0] * result.values[1], 2, 1e-14);
}

// The follower's rows leave it only a = 0. The relaxation's ray does not move the square that cancellation
// leaves.
TEST(Products, CutOffTheBaseOfARay) {
  const Result result = solve(parse_model(
      "leader\nvar x >= -2\nminimize -x\na * x >= 2\nfollower\nvar a <= 0\nvar b in [0, 1]\nvar c >= -1\n"
      "minimize a * x + 2 b^2\na + b - c >= 2"));
  EXPECT_EQ(result.status, Status::infeasible);
}

// With a = 1e-15, which is within the rounding error of the row r, the multiplier could be 2e15.
TEST(Products, DoNotMagnifyRoundingError) {
  Options options;
  options.without = {"cancellation"};
  const Result result =
      solve(parse_model("leader\nvar x in [0, 2]\nminimize -dual(r)\n2 <= a * dual(r) <= 4\n"
                        "follower\nvar a >= 0\nvar b in [0, 1]\nminimize 3 b\nr: a + b >= 1\na <= x"),
            options);
  EXPECT_TRUE(is_definite(result.status) ? agrees(result, {Status::optimal, -3})
                                         : is_consistent(result, {Status::optimal, -3}));
}

// The follower takes y = 1 at x = 0, and y = 0 at any x > 0.
TEST(Products, TellAFlatLimitFromOneThatIsAttainedElsewhere) {
  const std::string follower = "\nfollower\nvar y >= 0\nmaximize y\ny <= 1\ny complements x";
  const Result flat = solve(parse_model("leader\nvar x in [0, 2]\nminimize x^2 + y" + follower));
  EXPECT_TRUE(agrees(flat, {Status::not_attained, 0}));
  expect_optimum("leader\nvar x in [0, 2]\nminimize x * (2 - x) + y" + follower, 0);
}

// The third level takes z = 4 if b is 1, and 6 if not. The follower wants it low, at a cost of x for b.
TEST(Products, SwitchARowOfTheThirdLevel) {
  expect_optimum(
      "leader\nvar x in [0, 5]\nmaximize x - 2 z\nfollower\nvar b binary\nminimize x * b + z\n"
      "follower\nvar z\nmaximize z\nz + 0.5 b * z <= 6",
      2 - 8);
}

TEST(Products, AreJudgedByTheCheck) {
  const Model model = parse_model(
      "leader\nvar tax in [0, 9]\nminimize tax\nbill: tax * p <= 20\nfollower\nvar on binary\nvar p in [0, "
      "5]\nvar buy >= 0\n"
      "minimize 6 on + tax * p + 4 buy\non * p + buy >= 5");
  // Running the plant costs 6 + 5 tax, and buying costs 20.
  EXPECT_TRUE(check(model, {2, 1, 5, 0}).accepted);
  EXPECT_TRUE(check(model, {3, 0, 0, 5}).accepted);
  EXPECT_NEAR(check(model, {3, 1, 5, 0}).violations.at(0).amount, 1, 1e-9);
  EXPECT_NEAR(check(model, {2, 0, 0, 5}).violations.at(0).amount, 4, 1e-9);
  EXPECT_EQ(check(model, {5, 1, 5, 0}).violations.at(0).place, "row 'bill'");
  EXPECT_EQ(check(model, {2, 0, 5, 0}).violations.at(0).place, "row 1 of the follower");
}

TEST(Products, AreMeasuredByTheirOwnValueInTheCheck) {
  for (const char* variables : {"var u binary\nvar size >= 0", "var size >= 0\nvar u binary"}) {
    const Model model = parse_model(
        fmt::format("leader\n{}\nfollower\nvar y >= 0\nmaximize y\ny <= 3 + u * size", variables));
    for (const double y : {0, 3, 100}) {
      std::vector<double> point{0, 0, y};
      point[model.find("size").value_or(Variable()).index()] = 1e9;
      EXPECT_EQ(check(model, point).accepted, y == 3) << variables << " " << y;
    }
  }
}

// The follower builds its own plant once the price is above that plant's cost, however far out that is.
TEST(Products, APriceWithNoBoundStopsWhereAnIntegerFollowerLeaves) {
  for (const double cost : {5.0, 2.5e8, 2e9}) {
    expect_optimum(
        fmt::format("leader\nvar price >= 0\nmaximize price * buy\nfollower\nvar buy, build binary\n"
                    "minimize price * buy + {} build\nbuy + build >= 1",
                    cost),
        cost);
  }
}

/// A convex objective over dense, definite pairs.
Model dense_qpec(int seed) {
  constexpr int kPairs = 9;
  std::mt19937 random(seed);
  const auto small = [&random] { return static_cast<double>(random() % 201) / 100 - 1; };
  Model model;
  std::vector<Variable> all{model.add_variable(Level::leader, "x1"), model.add_variable(Level::leader, "x2")};
  for (int k = 0; k < kPairs; ++k) {
    all.push_back(model.add_variable(Level::leader, "y" + std::to_string(k), 0));
  }
  Expression objective;
  for (int k = 0; k < count(all); ++k) {
    Expression function = 3 * small();
    for (const Variable other : all) function += small() * (other.index() < 2 ? 4 : 0.3) * other;
    if (k >= 2) model.add_pair(Level::leader, all[k], function + 3 * all[k]);
    const Expression miss = all[k] - 2 * small() - 1;
    objective += miss * miss;
  }
  model.minimize(Level::leader, objective);
  return model;
}

TEST(Products, TheLocalSearchFindsBetterPointsAndChangesNoAnswer) {
  std::int64_t successes = 0;
  for (int seed = 0; seed < 8; ++seed) {
    Options options;
    options.threads = 1;
    options.stats = true;
    const Result result = solve(dense_qpec(seed), options);
    for (const Statistic& row : result.statistics) successes += row.name == "descent" ? row.successes : 0;
    options.without = {"heuristics"};
    options.known_optimum = result.values;
    EXPECT_TRUE(agrees(solve(dense_qpec(seed), options), {Status::optimal, result.objective.value_or(0)}))
        << seed;
  }
  EXPECT_GT(successes, 0);
}

TEST(Products, ResumeFromACheckpointInTheMiddleOfTheSearch) {
  // Each of the five products is at most 4, with both factors at 2.
  std::string text = "leader\nvar b binary\nvar v\nb * v >= 1\nmaximize -v";
  std::string rows;
  for (int k = 0; k < 5; ++k) {
    text += fmt::format(" + x{0} * y{0}", k);
    rows += fmt::format("\nvar x{0}, y{0} >= 0\nx{0} + y{0} <= 4", k);
  }
  const Model model = parse_model(text + rows);
  std::atomic<bool> interrupt = false;
  Options options;
  options.threads = 1;
  options.without = {"components"};
  options.checkpoint = scratch_file("search");
  options.interrupt = &interrupt;
  options.on_progress = [&interrupt](const Progress& progress) { interrupt = progress.nodes > 20; };
  ASSERT_EQ(solve(model, options).status, Status::interrupted);
  Options resuming;
  resuming.resume = options.checkpoint;
  EXPECT_TRUE(agrees(solve(model, resuming), {Status::optimal, 19}));
}

}  // namespace
}  // namespace biperp::testing
