// The techniques for LP followers, on models whose answers were worked out from their data. The studies
// compare them with exact answers on many more.
#include <fmt/format.h>

#include <algorithm>

#include "solve/lp_followers/piecewise.hpp"
#include "support/models.hpp"
#include "support/small_studies.hpp"

namespace biperp::testing {
namespace {

Result solve_counted(const Model& model, std::vector<std::string> without = {}, int threads = 1) {
  Options options;
  options.stats = true;
  options.threads = threads;
  options.without = std::move(without);
  return solve(model, options);
}

std::int64_t successes_of(const std::string& name, const Result& result) {
  const auto row = std::ranges::find(result.statistics, name, &Statistic::name);
  return row == result.statistics.end() ? 0 : row->successes;
}

void expect_solved_by(const std::string& technique, const Model& model, double optimum) {
  for (const int threads : {1, 3}) {
    const Result result = solve_counted(model, {}, threads);
    EXPECT_TRUE(agrees(result, {Status::optimal, optimum})) << technique;
    EXPECT_GT(successes_of(technique, result), 0) << technique;
  }
  EXPECT_TRUE(agrees(solve_counted(model, {technique}), {Status::optimal, optimum})) << technique;
}

TEST(LpFollowers, EachShapeGetsItsTechnique) {
  expect_solved_by("components", small_study("hours"), 110);
  expect_solved_by("tracing", small_study("hours"), 110);
  expect_solved_by("paths", small_study("roads"), 26);
  expect_solved_by("enumeration", small_study("outages"), 4);
}

// Plant k costs k, and emits 1 / k. The cleanest takes over from the one before it at the tax 40 * 39.
TEST(LpFollowers, ATaxIsTracedToTheEndOfItsRange) {
  std::string variables;
  std::string cost = "0";
  std::string supply = "0";
  for (int plant = 1; plant <= 40; ++plant) {
    variables += fmt::format("var g{} >= 0\n", plant);
    cost += fmt::format(" + ({0} + tax / {0}) * g{0}", plant);
    supply += fmt::format(" + g{}", plant);
  }
  // Threads cut a finite range into equal parts. With the cap 3120, two of those meet at the optimum.
  for (const char* cap : {"inf", "1560", "2000", "3120"}) {
    SCOPED_TRACE(cap);
    const Model model = parse_model(
        fmt::format("leader\nvar tax in [0, {}]\nminimize tax\ng40 >= 1\nfollower\n{}minimize {}\n{} = 1",
                    cap, variables, cost, supply));
    expect_solved_by("tracing", model, 1560);
    EXPECT_EQ(solve_counted(model).nodes, 0);
  }
}

TEST(LpFollowers, AFirstPointNeedsNoNode) {
  SolveSettings settings;
  settings.node_limit = 0;
  for (const char* name : {"hours", "roads", "outages"}) {
    const Model model = small_study(name);
    UncheckedResult first = optimize_whole(reformulate(model.program(), {}), {}, settings);
    ASSERT_FALSE(first.values.empty()) << name;
    first.values.resize(model.program().columns.size());
    EXPECT_TRUE(check(model, first.values).accepted) << name;
    EXPECT_EQ(first.nodes, 0);
  }
}

TEST(Components, OneThatIsInfeasibleOutweighsOneThatIsUnbounded) {
  const std::string parts = "leader\nvar a, b, c, d >= 0\na complements b\nc complements d\nminimize c - a\n";
  EXPECT_EQ(solve(parse_model(parts)).status, Status::unbounded);
  EXPECT_EQ(solve(parse_model(parts + "c >= 1\nd >= 1")).status, Status::infeasible);
}

// Each knapsack may stop 10% short of its optimum, but their difference may not.
TEST(Components, TheGapIsThatOfTheSum) {
  const Model model = parse_model(R"(leader
      var a, b, c, d, e, f binary
      maximize 100 a + 98 b + 103 c - 101 d - 99 e - 104 f
      3 a + 2 b + 4 c <= 4.9
      3 d + 2 e + 4 f >= 1.5)");
  Options options;
  options.gap = 0.1;
  const Result result = solve(model, options);
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.objective, 4);
  EXPECT_LE(result.bound.value_or(kInfinity), 4.4);
}

TEST(Piecewise, ASumTakesTheLowerSideOfEachJump) {
  const Piecewise falls{{{0, 1}, {5, 5}}, {{1, 3}, {1, 3}}};
  const Piecewise rises{{{0.5, 1}, {0, 0}}, {{1, 2}, {7, 7}}};
  const Piecewise sum = sum_of({&falls, &rises});
  const auto least_at = [&sum](double theta) {
    double least = kInfinity;
    for (const Segment& segment : sum) {
      if (segment.at[0] <= theta && theta <= segment.at[1]) least = std::min(least, segment.value_at(theta));
    }
    return least;
  };
  EXPECT_EQ(least_at(0.25), kInfinity);
  EXPECT_EQ(least_at(0.75), 5);
  EXPECT_EQ(least_at(1), 1);
  EXPECT_EQ(least_at(1.5), 8.5);
  EXPECT_EQ(least_at(2.5), kInfinity);
}

}  // namespace
}  // namespace biperp::testing
