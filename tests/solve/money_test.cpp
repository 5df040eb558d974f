// Small models with money-sized data, whose answers are plain from the model.
#include <fmt/format.h>

#include "support/models.hpp"
#include "verify/check/leader_choices.hpp"

namespace biperp::testing {
namespace {

void expect_with_any_techniques(const std::string& text, double value) {
  const Reformulation reformulation = reformulate(parse_model(text).program(), {});
  for (const auto& [name, techniques] : choices_of_techniques()) {
    SolveSettings settings = eager_settings();
    settings.techniques = techniques;
    EXPECT_TRUE(agrees(search_alone(reformulation, {}, settings), {Status::optimal, value})) << name << "\n"
                                                                                             << text;
  }
  expect_optimum(text, value);
}

// The leader would like the dearer plant to run. It gets only what the cheaper one cannot supply.
TEST(Money, ANearTieIsNoTie) {
  for (const char* kind : {"", "integer"}) {
    for (const double cost : {40.0, 1e4, 1e6, 1e8}) {
      for (const char* capacity : {"cheap <= 300", "cheap <= 400 - 100 closed"}) {
        expect_with_any_techniques(fmt::format(R"(
          leader
            var closed {0} in [0, 1]
            minimize closed - dear
          follower
            var cheap {0} >= 0
            var dear in [0, 1e9]
            minimize {1} cheap + {2} dear
            cheap + dear = 412
            {3})",
                                               kind, cost, cost + 0.01, capacity),
                                   capacity == std::string("cheap <= 300") ? -112 : -111);
      }
    }
  }
}

// Load is shed until the line is built, and the leader pays the price of power on 100 units.
TEST(Money, APenaltyOfAnySizeLeavesTheSmallCostsTheirSay) {
  for (const double penalty : {1e4, 1e6, 1e8, 1e10}) {
    expect_with_any_techniques(fmt::format(R"(
      leader
        var line in [0, 99999]
        minimize 250 line + 100 dual(load) + 3 local
      follower
        var local in [0, 80]
        var imported, shed >= 0
        minimize 31.5 local + 31.51 imported + {} shed
        imported <= line
        load: local + imported + shed = 100)",
                                           penalty),
                               250 * 20 + 100 * 31.51 + 3 * 80);
  }
}

TEST(Money, SharesThatWereRoundedStillAddUp) {
  const Result result = solve(parse_model(R"(
    leader
      var x in [0, 1]
      minimize x + a
    follower
      var a, b, c in [0, 0.3333333333]
      minimize a + 2 b + 3 c
      a + b + c = 1)"));
  EXPECT_TRUE(agrees(result, {Status::optimal, 1.0 / 3})) << result.message;
}

// The follower buys y up to a price of 19, and needs each share in full.
TEST(Money, RoundedRowsOfAFollowerAreWidenedAndNamed) {
  const auto solve_with_share = [](const std::string& share, std::vector<std::string>& warnings) {
    Options options;
    options.on_warning = [&warnings](const std::string& warning) { warnings.push_back(warning); };
    return solve(parse_model(R"(
      leader
        var t in [0, 30]
        maximize t * y + a
      follower
        var y, z in [0, 1]
        var a, b, c in [0, )" +
                             share + R"(]
        minimize t * y + 19 z
        need: y + z = 1
        shares: a + b + c >= 1
        a + y <= 20)"),
                 options);
  };
  std::vector<std::string> warnings;
  EXPECT_TRUE(agrees(solve_with_share("1/3", warnings), {Status::optimal, 19 + 1.0 / 3}));
  EXPECT_EQ(solve_with_share("0.33333", warnings).status, Status::infeasible);
  EXPECT_TRUE(warnings.empty());
  EXPECT_TRUE(agrees(solve_with_share("0.3333333333", warnings), {Status::optimal, 19 + 1.0 / 3}));
  ASSERT_EQ(count(warnings), 1);
  EXPECT_TRUE(contains(warnings[0], "row 'shares' was widened"));
}

// As written, any x > 0 forces the follower to pay for b, and the leader would have to stay at 0.
TEST(Money, RoundingNoiseThatChangesTheAnswerIsNamed) {
  const auto solve_with_entry = [](const std::string& entry, std::vector<std::string>& warnings) {
    Options options;
    options.on_warning = [&warnings](const std::string& warning) { warnings.push_back(warning); };
    return solve(parse_model("leader\n var x in [0, 500]\n minimize 1e4 b - x\n"
                             "follower\n var b binary\n var y >= 0\n minimize y + 70 b\n y + " +
                             entry + " x <= 900 b"),
                 options);
  };
  std::vector<std::string> warnings;
  EXPECT_TRUE(agrees(solve_with_entry("1e-7", warnings), {Status::optimal, 0}));
  EXPECT_TRUE(warnings.empty());
  EXPECT_TRUE(agrees(solve_with_entry("1e-17", warnings), {Status::optimal, -500}));
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(contains(warnings.front(), "rounding errors of zero"));
}

// Millions for each watt-hour: the costs are 1e-15 of the penalty, and the slope is 1e-17.
TEST(Money, TinyUnitsAreNotTakenForNoise) {
  expect_optimum(R"(
    leader
      minimize -1e-6 dear
    follower
      var cheap, dear in [0, 7e8]
      var shed >= 0
      minimize 3e-12 cheap + 8e-12 dear + 1000 shed
      cheap + dear + shed = 9e8)",
                 -200);
  expect_optimum(R"(
    leader
      minimize -1e-6 load
    follower
      var load in [0, 5e12]
      var price
      load complements price - 6e-5 + 1e-17 load
      price complements price - 2e-5)",
                 -4e6);
}

std::optional<std::vector<double>> direct_trial(const std::string& leader_row, const std::string& objective,
                                                double budget = kInfinity) {
  const Model model = parse_model("leader\n var x in [2, 6]\n minimize x\n" + leader_row +
                                  "\nfollower\n var y >= 0\n minimize " + objective + "\n y >= 2 x");
  return try_leader_choices(model.program(), budget, {});
}

TEST(LeaderChoices, FindAFeasiblePointOnlyWhereTheFollowerWouldGo) {
  for (const char* objective : {"y", "y^2 + x * y"}) {
    EXPECT_EQ(direct_trial("y >= 12", objective), (std::vector<double>{6, 12}));
    EXPECT_EQ(direct_trial("y = 8", objective), (std::vector<double>{4, 8}));
    EXPECT_EQ(direct_trial("y >= 12.000001", objective), std::nullopt);
    EXPECT_EQ(direct_trial("y >= 12", objective, 0), std::nullopt);
  }
}

}  // namespace
}  // namespace biperp::testing
