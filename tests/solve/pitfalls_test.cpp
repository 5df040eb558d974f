// Kinds of fault that users have reported of bilevel and complementarity solvers, each over a range of data.
#include <cmath>

#include "support/models.hpp"

namespace biperp::testing {
namespace {

constexpr Level kAbove = Level::leader;
constexpr Level kBelow = Level::follower;

void expect_value(const Model& model, double value) {
  EXPECT_TRUE(agrees(solve(model), {Status::optimal, value})) << text_of(model);
}

TEST(Pitfalls, TheFollowersSenseAndBoundsCountEvenWithNoRowsAndAnUnusedLeader) {
  for (const double sense : {-1.0, 1.0}) {
    for (const auto& [lower, upper] : {std::pair{-7.0, -2.0}, {-3.0, 4.0}, {2.0, 9.0}}) {
      Model model;
      model.add_variable(kAbove, "unused");
      const Variable y = model.add_variable(kBelow, "y", lower, upper);
      model.minimize(kAbove, sense * y);
      model.maximize(kBelow, sense * y);
      expect_value(model, sense > 0 ? upper : -lower);
    }
  }
}

TEST(Pitfalls, AFollowersRowInTheLeadersVariablesAloneStillBinds) {
  for (const bool is_integer : {false, true}) {
    for (const double cap : {-2.0, 0.0, 5.0}) {
      Model model;
      const Variable x = model.add_variable(kAbove, "x");
      const Variable y = is_integer ? model.add_integer(kBelow, "y", -9, 9) : model.add_variable(kBelow, "y");
      model.maximize(kAbove, x + y);
      model.minimize(kBelow, y);
      model.add_row(kBelow, y >= 1);
      model.add_row(kBelow, x <= cap);
      expect_value(model, cap + 1);
    }
  }
}

TEST(Pitfalls, APairWhoseSidesAreBothKeptPositiveIsInfeasible) {
  for (const double least : {1e-6, 1.0, 1e6}) {
    Model model;
    const Variable a = model.add_variable(kAbove, "a", least, 10 * least);
    const Variable b = model.add_variable(kAbove, "b", 0);
    model.add_row(kAbove, b >= least);
    model.add_pair(kAbove, b, a);
    EXPECT_EQ(solve(model).status, Status::infeasible) << least;
  }
}

TEST(Pitfalls, APairReadsItsOwnVariablesBoundsAndNotThoseInItsFunction) {
  for (const double least : {0.25, 3.0}) {
    for (const double floor : {-2.0, 0.0, 5.0}) {
      Model model;
      const Variable a = model.add_variable(kAbove, "a", least);
      const Variable b = model.add_variable(kAbove, "b", floor);
      model.add_pair(kAbove, b, a);
      model.minimize(kAbove, a - b);
      expect_value(model, least - floor);
    }
  }
}

TEST(Pitfalls, ARowBindsOnlyAtItsOwnLevel) {
  for (const Level level : {kAbove, kBelow}) {
    Model model;
    const Variable x = model.add_variable(kAbove, "x");
    const Variable y = model.add_variable(kBelow, "y");
    model.add_row(kAbove, {0, x, 10});
    model.add_row(level, y <= 4);
    model.add_row(kBelow, y <= x + 1);
    model.maximize(kAbove, x);
    model.maximize(kBelow, y);
    expect_value(model, level == kAbove ? 3 : 10);
  }
}

TEST(Pitfalls, NoMultiplierIsTooLarge) {
  // The follower's multiplier is 1 / slope, which any fixed big-M cuts off in the end.
  for (const double slope : {1e-2, 1e-5, 1e-8}) {
    Model model;
    const Variable x = model.add_variable(kAbove, "x", 0, 3);
    const Variable y = model.add_variable(kBelow, "y", 0);
    model.maximize(kAbove, x + y);
    model.minimize(kBelow, y);
    model.add_row(kBelow, slope * y >= x - 1);
    expect_value(model, 3 + 2 / slope);
  }
}

TEST(Pitfalls, NoFollowersCostIsTooSmall) {
  for (const bool is_integer : {false, true}) {
    for (const double cost : {1e-14, 1e-9, 1e12}) {
      Model model;
      const Variable x = model.add_variable(kAbove, "x", 0, 2);
      const Variable y =
          is_integer ? model.add_integer(kBelow, "y", 0, 5) : model.add_variable(kBelow, "y", 0, 5);
      model.maximize(kAbove, y);
      model.minimize(kBelow, cost * y);
      model.add_row(kBelow, y >= x);
      expect_value(model, 2);
    }
  }
}

TEST(Pitfalls, AnIntegerFollowerUnderAContinuousLeaderMayHaveNoOptimum) {
  for (const double step : {0.001, 1.0, 700.0}) {
    Model model;
    const Variable x = model.add_variable(kAbove, "x", 0, 3 * step);
    const Variable y = model.add_integer(kBelow, "y");
    model.minimize(kAbove, x / step - 2 * y);
    model.minimize(kBelow, y);
    model.add_row(kBelow, step * y >= x);
    EXPECT_TRUE(agrees(solve(model), {Status::not_attained, -4})) << step;
  }
}

TEST(Pitfalls, ALargeCoefficientOnABinaryDoesNotLeak) {
  for (const double large : {1e3, 1e6, 1e9}) {
    Model model;
    const Variable open = model.add_integer(kAbove, "open", 0, 1);
    const Variable flow = model.add_variable(kBelow, "flow", 0, 1);
    model.minimize(kAbove, 5 * open - 3 * flow);
    model.maximize(kBelow, flow);
    model.add_row(kBelow, flow <= large * open);
    expect_value(model, 0);
  }
}

TEST(Pitfalls, ALooseBoundHidesNeitherACostNorARow) {
  for (const std::string bound : {"1e6", "1e9", "1e20"}) {
    const std::string declaration = "leader\n var a, b, c, d in [0, " + bound + "]\n";
    expect_optimum(
        declaration +
            "var x in [0, 1]\n minimize 1e6 a - x + y / 2\nfollower\n var y >= 0\n minimize y\n y >= x",
        -0.5);
    expect_optimum(declaration + "minimize a + 2 b + 3 c + 4 d\n a + b + c + d >= 1", 1);
  }
}

TEST(Pitfalls, RoundingNoiseInABoundDoesNotHideACost) {
  expect_optimum(
      "leader\n var x >= -1e-16\n minimize -30 x - dual(r) / 10\n 2 x <= 2\n"
      "follower\n var y >= -1e-16\n minimize -50 y\n r: y <= 1",
      -25);
}

TEST(Pitfalls, RoundingNoiseInAnIntegerFollowersRowDoesNotStopTheSearch) {
  for (const std::string noise : {"+ 1e-16 x", "- 2.2e-16 x"}) {
    expect_optimum(
        "leader\n var x >= 0\n minimize -x - 1e5 b\n x <= 3e4\n"
        "follower\n var b binary\n var y >= 0\n minimize 20 y + 44700 b\n y - 23600 b " +
            noise + " <= 0",
        -3e4);
  }
}

TEST(Pitfalls, ALargeCostThatTheFollowerCannotAvoidDoesNotHideASmallOne) {
  expect_optimum(
      "leader\n var x in [1e4, 2e4]\n maximize y\n"
      "follower\n var y binary\n var z >= 0\n minimize y + 1e5 z\n z >= x\n z + y >= 1",
      0);
}

TEST(Pitfalls, AFollowerThatRunsToALooseBoundStillMindsASmallCost) {
  // At x >= 0 the follower takes b = 1e9, and then a near -1e9 for the sake of c = -1. The leader must avoid
  // that.
  expect_optimum(R"(
    leader
      var x in [-1e9, 1e9]
      var s in [-2, 0]
      minimize 2 x - s - 3 a - b - 3 c
      2 c - x >= -4
    follower
      var a in [-1e9, 0]
      var b in [0, 1e9]
      var c in [-1, 0]
      minimize 2 c - 2 b
      b complements -x
      c complements x - s - a - b)",
                 1);
}

TEST(Pitfalls, ALooseCapacityDoesNotInventALimit) {
  // At x = 2 the routes tie and the follower takes b, so the optimum is attained.
  for (const std::string bound : {"1e3", "1e9", "1e12"}) {
    expect_optimum("leader\n var x in [0, 5]\n minimize x + 3 a\nfollower\n var a, b in [0, " + bound +
                       "]\n minimize a\n"
                       "a complements 1.7 (a + b) + x - 12.3\n b complements 1.7 (a + b) - 10.3",
                   2);
  }
}

TEST(Pitfalls, AChoiceAtWhichTheFollowerIsUnboundedIsInfeasible) {
  expect_optimum("leader\n var x in [-4, 4]\n minimize x\nfollower\n var y >= 0\n minimize (x - 1) * y", 1);
  for (const char* kind : {"", "integer"}) {
    const Model model =
        parse_model(std::string("leader\n minimize 0\nfollower\n var y ") + kind + " >= 0\n maximize y");
    EXPECT_EQ(solve(model).status, Status::infeasible) << kind;
  }
}

TEST(Pitfalls, ATinyCostCountsInTheBoundOfAStoppedSearch) {
  const Model model = parse_model(
      "leader\nvar x in [0, 1]\nvar z in [0, 1000]\nminimize 1e15 x - z\nz + x >= 1\n"
      "var a, b, c integer in [0, 9]\n6 a + 10 b + 15 c = 37");
  std::atomic<bool> interrupt = false;
  Options options;
  options.interrupt = &interrupt;
  options.on_progress = [&interrupt](const Progress& /*progress*/) { interrupt = true; };
  const Result result = solve(model, options);
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_LE(result.bound.value_or(-kInfinity), -1000);
}

}  // namespace
}  // namespace biperp::testing
