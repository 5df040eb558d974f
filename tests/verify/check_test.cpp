#include <cmath>

#include "support/models.hpp"

namespace biperp::testing {
namespace {

std::string faults(const Model& model, const std::vector<double>& point) {
  std::string text;
  for (const Violation& violation : check(model, point).violations) {
    text += violation.place + ": " + violation.cause + "\n";
  }
  return text;
}

TEST(Check, NamesWhatFailsAndByHowMuch) {
  const Model model = parse_model(R"(
    leader
      var n integer in [0, 5]
      cap: n + y <= 6
    follower
      var y >= 0
      y complements y - n
      y <= 4)");
  EXPECT_TRUE(check(model, {2, 2}).accepted);
  EXPECT_EQ(faults(model, {1.25, 1.25}), "variable 'n': it is 1.25, which is 0.25 from an integer\n");
  EXPECT_EQ(faults(model, {-1, 0}), "variable 'n': it is -1, which is 1 below 0\n");
  EXPECT_EQ(faults(model, {4, 4}), "row 'cap': it is 8, which is 2 above 6\n");
  EXPECT_EQ(faults(model, {1, 3}), "the pair of 'y': the function is 2, but 'y' is 3, not at its bound 0\n");
  EXPECT_EQ(faults(model, {3, 1}), "the pair of 'y': the function is -2, but it may not be negative\n");
  EXPECT_TRUE(contains(faults(model, {5, 5}), "row 1 of the follower: it is 5, which is 1 above 4"));
  EXPECT_TRUE(contains(error_of([&] { check(model, {1}); }), "has 1 values"));
  EXPECT_TRUE(contains(error_of([&] { check(model, {1, NAN}); }), "'y' is nan"));
}

TEST(Check, FindsAGainInAVariableThatAnotherRowMakesLookTiny) {
  const auto with_objective = [](const std::string& objective) {
    return parse_model(
        "leader\n var x in [0, 1]\n 1e9 y + x <= 17\nfollower\n var y in [0, 10]\n var w in [1, 2]\n y + w "
        "<= 20\n minimize " +
        objective);
  };
  for (const char* objective : {"y^2 - 10 y + w", "w^2 - 10 y"}) {
    EXPECT_TRUE(contains(faults(with_objective(objective), {0, 0, 1}), "a response that is better"))
        << objective;
  }
  // The best y is 5e-5, and gains only 2.5e-9.
  EXPECT_TRUE(check(with_objective("y^2 - 0.0001 y + w"), {0, 0, 1}).accepted);
}

TEST(Check, ShowsTheBetterResponse) {
  const Model model = parse_model("leader\n var x\nfollower\n var y in [0, 10]\n minimize (y - x)^2");
  const CheckResult result = check(model, {3, 4});
  ASSERT_EQ(result.violations.size(), 1U);
  EXPECT_NEAR(result.violations[0].amount, 1, 1e-9);
  EXPECT_NEAR(result.better_response.at(1), 3, 1e-9);
  EXPECT_TRUE(check(model, {3, 3 + 1e-8}).accepted);
}

TEST(Check, ASmallFollowerIsNotHiddenByALargeOne) {
  const Model model = parse_model("leader\nfollower\n var a, b in [1, 2]\n minimize 1e9 a + 1e-9 b");
  EXPECT_TRUE(contains(faults(model, {1, 2}), "its part with 'b'"));
}

TEST(Check, RoundingDoesNotHideATie) {
  const Model model = parse_model(R"(
    leader
      var x
    follower
      var a, b >= 0
      minimize a
      a complements a + b - 3 x
      b complements a + b - 1)");
  EXPECT_FALSE(check(model, {1.0 / 3, 1, 0}).accepted);
  EXPECT_FALSE(check(model, {0.333333333333334, 1, 0}).accepted);
  EXPECT_TRUE(check(model, {0.334, 1.002, 0}).accepted);
}

TEST(Check, JudgesMultipliers) {
  const Model model = parse_model(
      "leader\n minimize dual(r) + dual(s)\nfollower\n var a in [0, 4]\n var b >= 0\n"
      " minimize 3 a + 5 b\n r: a + b >= 4\n s: b <= 7");
  EXPECT_TRUE(check(model, {4, 0, 3.5, 0}).accepted);
  EXPECT_TRUE(contains(faults(model, {4, 0, 5.5, 0}), "not optimal multipliers"));
  EXPECT_TRUE(contains(faults(model, {4, 0, 2.5, 0}), "not optimal multipliers"));
  EXPECT_TRUE(contains(faults(model, {4, 0, 3.5, -1}), "its row is slack"));
  EXPECT_TRUE(contains(faults(model, {4, 0, -1, 0}), "the other sign"));
}

// A point with whole coordinates is feasible exactly when the program stays feasible with it fixed.
TEST(Check, AgreesWithBruteForceOnPointsThatIgnoreALevelsObjective) {
  int accepted = 0;
  int rejected = 0;
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(40); ++seed) {
      Spec spec = generate(family, seed);
      // With three levels and five variables, brute force may not finish.
      if ((family.levels == 3 && spec.size() == 5) || family.has_prices) continue;
      Spec careless = spec;
      careless.squares.clear();
      if (spec.costs.size() > 1) careless.costs[1].assign(spec.size(), 0);
      const std::vector<double> point = solve(build(careless)).values;
      const CheckResult result = point.empty() ? CheckResult() : check(build(spec), point);
      bool is_whole = !point.empty();
      for (int j = 0; j < count(point); ++j) {
        const int value = static_cast<int>(std::round(point[j]));
        is_whole &= std::abs(point[j] - value) < 1e-12;
        spec.rows.push_back({0, Spec::Coefficients(spec.size()), value, value});
        spec.rows.back().coefficients[j] = 1;
      }
      if (!is_whole) continue;
      ASSERT_EQ(result.accepted, brute_force(spec).status == Status::optimal) << text_of(build(spec));
      ASSERT_NE(result.accepted, !result.violations.empty());
      ++(result.accepted ? accepted : rejected);
    }
  }
  EXPECT_GT(accepted, quota(50));
  EXPECT_GT(rejected, quota(50));
}

TEST(Points, AreReadFromResultsAndFromPlainLists) {
  const Model model = parse_model("leader\n var \"=cmd, \"\"x\"\"\" = 1.5\n var f[a,b] = -2");
  const Result result = solve(model);
  for (const char* name : {"result.json", "result.csv"}) {
    write_result(model, result, scratch_file(name));
    EXPECT_EQ(read_point(model, scratch_file(name)), result.values) << name;
  }
  EXPECT_EQ(read_point(model, scratch_file("flat.sol",
                                           "objective value: 3\n_cmd,__x_ 1.5 (obj:0)\nf(a,b) -2 # a note")),
            result.values);
  EXPECT_TRUE(contains(
      error_of([&] { read_point(parse_model("leader\nvar x"), scratch_file("point.txt", "x 1,5")); }),
      ":1:1: expected a name and one number"));
  const Model plain = parse_model("leader\n var x, y");
  for (const char* text : {"x 1\ny -2\n", "# objective 3\ny = -2\nother 5\nx = 1", "name,value\nx,1\ny,-2",
                           R"({"x": 1, "y": -2})"}) {
    EXPECT_EQ(read_point(plain, scratch_file("point.txt", text)), (std::vector{1.0, -2.0})) << text;
  }
  EXPECT_TRUE(contains(error_of([&] { read_point(plain, scratch_file("point.txt", "x 1")); }),
                       "no value for the variable 'y'"));
  EXPECT_TRUE(contains(error_of([&] { read_point(plain, scratch_file("point.txt", "x 1\ny two")); }),
                       ":2:3: expected a number"));
}

}  // namespace
}  // namespace biperp::testing
