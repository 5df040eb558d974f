// The C++ interface: misuse, options and stopping.
#include <atomic>
#include <cmath>
#include <random>

#include "support/models.hpp"

namespace biperp::testing {
namespace {

/// Feasible, and too hard for a search to finish at the root.
Model hard_lpcc() {
  constexpr int kPairs = 40;
  std::mt19937 random(1);
  const auto coefficient = [&random] { return static_cast<int>(random() % 19) - 9; };
  Model model;
  const Variable x = model.add_variable(Level::leader, "x", 0, 10);
  std::vector<Variable> y;
  y.reserve(kPairs);
  for (int i = 0; i < kPairs; ++i) {
    y.push_back(model.add_variable(Level::follower, "y" + std::to_string(i), 0, 10));
  }
  Expression cost;
  for (const Variable own : y) {
    Expression function = 60 * own + 10 * coefficient() * (x - 5);
    for (const Variable other : y) function += coefficient() * other;
    model.add_pair(Level::follower, own, function);
    cost += coefficient() * own;
  }
  model.minimize(Level::leader, cost);
  return model;
}

TEST(Expressions, FollowTheRulesOfAlgebra) {
  Model model;
  const Variable x = model.add_variable(Level::leader, "x", 2, 2);
  const Variable y = model.add_variable(Level::follower, "y", 3, 3);
  Expression twice = (x - 2 * y + 1) * (y / 2 - 4) - (-x);
  twice += twice;
  model.maximize(Level::follower, twice);
  EXPECT_EQ(solve(model).level_objectives.at(1), 19);
  EXPECT_TRUE(contains(error_of([&] { twice *= x; }), "two variables at most"));
  EXPECT_TRUE(contains(error_of([&] { twice /= 0; }), "division by zero"));
}

TEST(Models, RefuseMisuseAndStayAsTheyWere) {
  Model model;
  const Variable x = model.add_variable(Level::leader, "x", 0, 1);
  model.add_row(Level::leader, x <= 1, "cap");
  const std::string before = text_of(model);
  const Variable stranger = Model().add_variable(Level::leader, "x");
  EXPECT_TRUE(contains(error_of([&] { model.add_variable(Level::third, "x"); }), "declared twice"));
  EXPECT_TRUE(contains(error_of([&] { model.add_variable(Level::follower, "y", 2, 1); }), "[2, 1]"));
  EXPECT_TRUE(contains(error_of([&] { model.add_row(Level::follower, x >= 0, "cap"); }), "named 'cap'"));
  EXPECT_TRUE(contains(error_of([&] { model.add_row(Level::follower, x * x <= 1); }), "must be a binary"));
  EXPECT_TRUE(contains(error_of([&] { model.add_row(Level::follower, NAN * x <= 1); }), "must be finite"));
  EXPECT_TRUE(contains(error_of([&] { model.add_row(Level::follower, x <= NAN); }), "no number meets"));
  EXPECT_TRUE(contains(error_of([&] { model.add_pair(Level::follower, x, x * x); }), "must be linear"));
  EXPECT_TRUE(contains(error_of([&] { model.minimize(Level::leader, stranger); }), "does not belong"));
  EXPECT_TRUE(contains(error_of([&] { model.add_pair(Level::leader, Variable(), x); }), "does not belong"));
  EXPECT_TRUE(contains(error_of([&] { model.dual("cap"); }), "a row of the follower"));
  EXPECT_EQ(text_of(model), before);
}

TEST(Models, CopiesShareOldVariablesButNotNewOnes) {
  Model first;
  const Variable shared = first.add_variable(Level::leader, "shared", 1, 2);
  Model second = first;
  const Variable only_first = first.add_variable(Level::leader, "a");
  second.add_variable(Level::leader, "b");
  second.maximize(Level::leader, shared);
  EXPECT_EQ(solve(second).value(shared), 2);
  EXPECT_TRUE(contains(error_of([&] { second.minimize(Level::leader, only_first); }), "does not belong"));
}

TEST(Models, MayBeEmpty) {
  Model model;
  model.minimize(Level::leader, 7);
  EXPECT_TRUE(agrees(solve(model), {Status::optimal, 7}));
  model.add_row(Level::follower, Expression(0) >= 1);
  EXPECT_EQ(solve(model).status, Status::infeasible);
}

TEST(Options, AreChecked) {
  EXPECT_TRUE(contains(error_of([] { solve(Model(), {.time_limit = -1}); }), "time limit is -1"));
  EXPECT_TRUE(contains(error_of([] { solve(Model(), {.gap = NAN}); }), "gap is nan"));
}

TEST(Options, AWideGapStillGivesATrueBound) {
  const Model model = hard_lpcc();
  const Result exact = solve(model, {.gap = 0, .threads = 1, .without = {"parametric"}});
  const Result rough = solve(model, {.gap = 0.5, .threads = 1, .without = {"parametric"}});
  ASSERT_EQ(exact.status, Status::optimal);
  ASSERT_EQ(rough.status, Status::optimal);
  EXPECT_LE(rough.bound, exact.objective);
  EXPECT_LE(rough.objective.value_or(NAN) - rough.bound.value_or(NAN),
            0.5 * std::abs(rough.objective.value_or(NAN)));
  EXPECT_LT(rough.nodes, exact.nodes);
}

TEST(Stopping, AnInterruptKeepsTheBestPointAndATrueBound) {
  const Model model = hard_lpcc();
  std::atomic<bool> interrupt = false;
  Options options;
  options.without = {"parametric"};
  options.interrupt = &interrupt;
  options.on_progress = [&interrupt](const Progress& progress) {
    interrupt = progress.objective.has_value();
  };
  const Result stopped = solve(model, options);
  const Result finished = solve(model);
  ASSERT_EQ(stopped.status, Status::interrupted);
  EXPECT_TRUE(check(model, stopped.values).accepted);
  EXPECT_LE(stopped.bound.value_or(NAN), finished.objective);
  EXPECT_GE(stopped.objective, finished.bound);
}

TEST(Stopping, NoTimeGivesNoPointAndNoClaim) {
  const Model model = hard_lpcc();
  const Result result = solve(model, {.time_limit = 0});
  EXPECT_EQ(result.status, Status::time_limit);
  EXPECT_FALSE(result.objective || result.bound);
  EXPECT_TRUE(contains(error_of([&] { result.value(model.variables()[0]); }), "no point"));
}

}  // namespace
}  // namespace biperp::testing
