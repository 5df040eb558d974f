// Quadratic followers, multipliers, methods and refusals.
#include <algorithm>
#include <bit>
#include <numeric>
#include <random>
#include <sstream>

#include "support/models.hpp"

namespace biperp::testing {
namespace {

std::string methods_of(const Model& model) {
  const std::vector<std::string> methods = describe(model).routes;
  return std::accumulate(methods.begin(), methods.end(), std::string());
}

std::string refusal(const std::string& text) {
  return error_of([&] { solve(parse_model(text)); });
}

/// The spec's follower also pays  (z'w)^2 + x * z'v.  With `fixed`, x is that number and not a variable.
Model with_products(const Spec& spec, int seed, std::optional<int> fixed) {
  Spec changed = spec;
  if (fixed) {
    const auto fold = [&](Spec::Coefficients& coefficients) {
      return std::exchange(coefficients[0], 0) * *fixed;
    };
    changed.variables[0].lower = changed.variables[0].upper = fixed;
    for (Spec::Pair& pair : changed.pairs) pair.constant += fold(pair.coefficients);
  }
  Model model = build(changed);
  std::mt19937 random(seed);
  const std::vector<Variable> z = model.variables();
  Expression linear;
  Expression squared = static_cast<int>(random() % 3) - 1;
  for (int j = 1; j < spec.size(); ++j) {
    linear += (spec.costs[1][j] + (static_cast<int>(random() % 3) - 1) * Expression(z[0])) * z[j];
    squared += (static_cast<int>(random() % 3) - 1) * z[j];
  }
  model.minimize(Level::follower, linear + squared * squared);
  return model;
}

// With x fixed, N = 0, and Theorem 3 and the KKT conditions solve it without the direction rule.
TEST(QuadraticFollowers, OverPairsAgreeWithEnumeratingTheLeader) {
  int compared = 0;
  for (int seed = 0; seed < seeds(800); ++seed) {
    const Spec spec = generate(family_named("skew_integer_leader"), seed);
    // One leader variable, and a pair for each of the others.
    if (count(spec.pairs) != spec.size() - 1) continue;
    Truth truth;
    for (int x = spec.variables[0].lower.value_or(0); x <= spec.variables[0].upper; ++x) {
      const Result result = solve(with_products(spec, seed, x));
      if (truth.status == Status::unbounded || result.status == Status::infeasible) continue;
      const double value = result.objective.value_or(-kInfinity);
      if (truth.status == Status::infeasible || value < truth.value) truth = {result.status, value};
    }
    const Model model = with_products(spec, seed, std::nullopt);
    ASSERT_TRUE(agrees(solve(model), truth)) << "seed " << seed << text_of(model);
    compared += truth.status == Status::optimal ? 1 : 0;
  }
  EXPECT_GT(compared, quota(50));
}

TEST(QuadraticFollowers, ProjectOntoTheirBounds) {
  // y = clamp(x, 1, 2), so 3y - x is least at x = 1 on [0, 3.5], and at the far end on [0, 5].
  const auto text = [](const std::string& end) {
    return "leader\n var x in [0, " + end +
           "]\n minimize 3 y - x\nfollower\n var y in [1, 2]\n minimize (y - x)^2";
  };
  expect_optimum(text("3.5"), 2);
  EXPECT_NEAR(expect_optimum(text("5"), 1).level_objectives[1], 9, 1e-9);
}

TEST(QuadraticFollowers, WorkAsAThirdLevel) {
  // z = max(x - 1, 0), and the follower then takes y = z + 2.
  expect_optimum(R"(
    leader
      var x in [0, 4]
      maximize 2 y - x
    follower
      var y
      minimize y
      y >= z + 2
    follower
      var z >= 0
      minimize (z - x + 1)^2)",
                 6);
}

TEST(Duals, AreTheRateOfChangeOfTheFollowersValue) {
  for (const std::string objective : {"minimize 3 a + 5 b + a^2", "maximize -3 a - 5 b - a^2"}) {
    for (const std::string row :
         {"a + b >= ", "-a - b <= -", "a + b = ", "-2 a - 2 b = -", "a - b <= 0 * "}) {
      const auto solved = [&](const char* change) {
        std::ostringstream text;
        text << "leader\n minimize dual(r)\nfollower\n var a in [0.5, 9]\n var b >= 0\n"
             << objective << "\n r: " << row << 4 << change;
        return solve(parse_model(text.str()));
      };
      const double rate =
          (solved(" + 0.001").level_objectives.at(1) - solved(" - 0.001").level_objectives.at(1)) / 0.002;
      EXPECT_NEAR(solved("").objective.value_or(kInfinity), rate, 1e-6) << objective << ", " << row;
    }
  }
}

TEST(Duals, AreTheLeadersBestAmongSeveral) {
  const std::string follower =
      " dual(r)\nfollower\n var a in [0, 4]\n var b >= 0\n minimize 3 a + 5 b\n r: a + b >= 4";
  expect_optimum("leader\n minimize" + follower, 3);
  expect_optimum("leader\n maximize" + follower, 5);
}

TEST(MethodList, FollowFromTheMatrix) {
  const auto methods = [](const std::string& first, const std::string& second) {
    return methods_of(parse_model("leader\n var x\nfollower\n var a, b >= 0\n minimize a\n a complements " +
                                  first + "\n b complements " + second));
  };
  EXPECT_TRUE(contains(methods("2 a - b - 1", "a + b"), "positive definite and N = 0"));
  EXPECT_TRUE(contains(methods("2 a - b - x", "a + b"), "Theorem 5"));
  EXPECT_TRUE(contains(methods("a - 9 b - x", "b"), "P-matrix"));
  EXPECT_TRUE(contains(methods("a + b - 1", "a + b - 1"), "Theorem 3"));
  EXPECT_TRUE(contains(methods("a + b - x", "a + b - 1"), "monotone: improving directions"));
  EXPECT_TRUE(contains(methods("a + b - x", "1000 a + 1000 b - 1"), "once its rows are rescaled: improving"));
  EXPECT_TRUE(contains(methods("a + 2 b - x", "2 a + b - 1"), "policy"));
}

TEST(MethodList, TheoremTwoNeedsNoSearch) {
  constexpr int kSize = 60;
  Model model;
  const Variable x = model.add_variable(Level::leader, "x");
  std::vector<Variable> y;
  y.reserve(kSize);
  for (int i = 0; i < kSize; ++i) {
    y.push_back(model.add_variable(Level::follower, "y" + std::to_string(i), 0));
  }
  // The solution is planted: y is 1 at even places and 0 at odd ones.
  Expression total;
  for (int i = 0; i < kSize; ++i) {
    model.add_pair(Level::follower, y[i],
                   4 * y[i] + y[(i + 1) % kSize] + 2 * y[(i + kSize - 1) % kSize] - (i % 2 == 0 ? 4 : 1));
    total += y[i];
  }
  model.maximize(Level::follower, total);
  model.maximize(Level::leader, x);
  model.add_row(Level::leader, x <= total);
  const Result result = solve(model);
  EXPECT_TRUE(agrees(result, {Status::optimal, kSize / 2.0}));
  EXPECT_EQ(result.nodes, 1);
}

TEST(MethodList, IndependentPartsEachGetTheirOwn) {
  const Model model = parse_model(R"(
    leader
      var x in [0, 2.5]
      maximize a + b + c
    follower
      var a, c >= 0
      var b integer in [0, 9]
      minimize (a - x)^2 - b
      b <= x
      c complements c - 2 x)");
  for (const char* method : {"Theorem 5", "convex QP", "integers"}) {
    EXPECT_TRUE(contains(methods_of(model), method));
  }
  EXPECT_TRUE(agrees(solve(model), {Status::optimal, 9.5}));
}

TEST(Refusals, NameWhatIsNotSolved) {
  const std::string start = "leader\n var x\nfollower\n var a, b in [0, 1]\n";
  EXPECT_TRUE(contains(refusal(start + "minimize a * b"), "nonconvex in 'a', 'b'"));
  EXPECT_TRUE(contains(refusal(start + "maximize a^2"), "must be concave"));
  EXPECT_TRUE(contains(refusal(start + "var n integer\n minimize n^2"),
                       "products of its own variables, and the follower has integers"));
  EXPECT_TRUE(contains(refusal(start + "minimize a^2\n a complements x - a"), "M is not monotone"));
  EXPECT_TRUE(contains(refusal(start + "follower\n var n binary\n minimize n"), "third level has integers"));
  EXPECT_TRUE(contains(refusal("leader\n minimize dual(r)\nfollower\n var n binary\n r: n <= 1"),
                       "'n' is an integer"));
}

TEST(IntegerFollowers, InterdictionAgreesWithEnumeration) {
  constexpr unsigned kItems = 9;
  for (int seed = 0; seed < seeds(5); ++seed) {
    std::mt19937 random(seed);
    Model model;
    Expression profit;
    Expression weight;
    Expression bans;
    std::vector<int> profits(1U << kItems);
    std::vector<int> weights(1U << kItems);
    for (unsigned item = 0; item < kItems; ++item) {
      const Variable ban = model.add_integer(Level::leader, "ban" + std::to_string(item), 0, 1);
      const Variable take = model.add_integer(Level::follower, "take" + std::to_string(item), 0, 1);
      model.add_row(Level::follower, ban + take <= 1);
      const int item_profit = 1 + static_cast<int>(random() % 40);
      const int item_weight = 1 + static_cast<int>(random() % 40);
      profit += item_profit * take;
      weight += item_weight * take;
      bans += ban;
      for (unsigned set = 0; set < 1U << item; ++set) {
        profits[set + (1U << item)] = profits[set] + item_profit;
        weights[set + (1U << item)] = weights[set] + item_weight;
      }
    }
    model.add_row(Level::leader, bans <= 3);
    model.add_row(Level::follower, weight <= 70);
    model.minimize(Level::leader, profit);
    model.maximize(Level::follower, profit);

    int least = profits.back();
    for (unsigned banned = 0; banned < 1U << kItems; ++banned) {
      int most = 0;
      for (unsigned set = 0; set < 1U << kItems; ++set) {
        most = std::max(most, (set & banned) == 0 && weights[set] <= 70 ? profits[set] : 0);
      }
      if (std::popcount(banned) <= 3) least = std::min(least, most);
    }
    EXPECT_TRUE(agrees(solve(model), {Status::optimal, static_cast<double>(least)})) << seed;
  }
}

// Plain branching needs thousands of nodes to see the parity, so this follower goes to HiGHS.
TEST(IntegerFollowers, AHardKnapsackIsSolvedToo) {
  Model model;
  const Variable x = model.add_integer(Level::leader, "x", 0, 1);
  const Variable spill = model.add_variable(Level::follower, "spill", 0);
  Expression load;
  for (int item = 0; item < 15; ++item) {
    load += model.add_integer(Level::follower, "y" + std::to_string(item), 0, 1);
  }
  model.add_row(Level::follower, 2 * load + spill == 15 + x);
  model.minimize(Level::follower, spill);
  model.minimize(Level::leader, x - spill);
  EXPECT_TRUE(agrees(solve(model), {Status::optimal, -1}));
}

}  // namespace
}  // namespace biperp::testing
