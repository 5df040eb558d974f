#include "reformulate/presolve/presolve.hpp"

#include <random>

#include "support/models.hpp"

namespace biperp::testing {
namespace {

/// Expects the model to shrink to this many columns and rows, and the whole of its optimum to come back.
void expect_reduction(const std::string& text, std::array<int, 2> size, const std::vector<double>& optimum) {
  const Model model = parse_model("leader\n" + text);
  const Program reduced = presolve::reduce({model.program(), {}, {}}, {}).program;
  EXPECT_EQ((std::array{count(reduced.columns), count(reduced.rows)}), size);
  const Result result = solve(model);
  ASSERT_EQ(result.status, Status::optimal);
  for (int k = 0; k < count(optimum); ++k) EXPECT_NEAR(result.values[k], optimum[k], 1e-9) << k;
}

TEST(Presolve, MergesRows) {
  expect_reduction("var x\nvar y\n2 x >= 2\nx + 2 y <= 7\n-2 x - 4 y <= -6\nminimize 3 x + y", {2, 1},
                   {1, 1});
}

TEST(Presolve, JoinsTheHalvesOfAFreeVariable) {
  expect_reduction("var p >= 0\nvar n >= 0\nvar y in [0, 1]\np - n + y >= -2\nminimize 2 p - 2 n + y", {2, 1},
                   {0, 3, 1});
}

TEST(Presolve, SplitsAnAbsoluteValueAtItsKink) {
  expect_reduction("var x\nvar z\nvar y in [0, 1]\nz >= x - 3\nz >= 3 - x\nx + y = 1\nminimize z + 2 y",
                   {3, 1}, {1, 2, 0});
}

TEST(Presolve, PairsAVariableWithItsSlacksEquation) {
  expect_reduction(
      "var x >= 0\nvar s >= 0\nvar t in [0, 2]\ns = x + t - 1\ns complements x\nmaximize 3 x + s", {2, 0},
      {1, 0, 0});
}

TEST(Presolve, ProjectsAFreeTariff) {
  expect_reduction("var t in [0, 3]\nvar y >= 0\ny complements y + t - 5\nminimize y", {1, 0}, {3, 2});
}

/// Gives a single-level program what each reduction looks for: multiples of a row and of a column, a kink,
/// a slack and a tariff.
Spec with_redundancy(Spec spec, int seed) {
  std::mt19937 random(seed);
  const auto pick = [&](int least, int most) {
    return least + static_cast<int>(random() % (most - least + 1));
  };
  const auto factor = [&] { return pick(1, 2) * (2 * pick(0, 1) - 1); };
  const auto bound = [&](int least, int most) {
    return pick(0, 1) == 0 ? std::optional(pick(least, most)) : std::nullopt;
  };
  const int original = pick(0, spec.size() - 1);
  const int added = spec.size();
  const int kind = seed % 4;
  const int multiple = kind == 0 ? factor() : 0;
  spec.variables.push_back({0, bound(-1, 0), bound(0, 3), false});
  for (Spec::Row& row : spec.rows) row.coefficients.push_back(multiple * row.coefficients[original]);
  for (Spec::Pair& pair : spec.pairs) pair.coefficients.push_back(multiple * pair.coefficients[original]);
  spec.costs[0].push_back(kind == 1 ? pick(1, 3) : multiple * spec.costs[0][original]);

  Spec::Pair& pair = spec.pairs.front();
  for (int lines = kind == 1 ? 2 : 0; lines > 0; --lines) {
    spec.rows.push_back({0, Spec::Coefficients(spec.size()), pick(-2, 2), std::nullopt});
    spec.rows.back().coefficients[original] = factor();
    spec.rows.back().coefficients[added] = pick(1, 2);
  }
  if (kind == 2) {
    spec.variables[added] = {0, 0, std::nullopt, false};
    spec.rows.push_back({0, pair.coefficients, -pair.constant, -pair.constant});
    spec.rows.back().coefficients[added] = factor();
    pair.coefficients.assign(spec.size(), 0);
    pair.coefficients[std::exchange(pair.variable, added)] = 1;
    pair.constant = 0;
  }
  if (kind == 3) pair.coefficients[added] = factor();
  if (!spec.rows.empty() && pick(0, 1) == 0) {
    spec.rows.push_back({0, spec.rows.front().coefficients, bound(-4, 0), pick(0, 4)});
    const int scale = factor();
    for (int& value : spec.rows.back().coefficients) value *= scale;
  }
  return spec;
}

TEST(Presolve, AgreesWithBruteForceOnRedundantPrograms) {
  int reduced = 0;
  for (int seed = 0; seed < seeds(1000) && !HasFailure(); ++seed) {
    const Spec spec = with_redundancy(generate(family_named("lpcc"), seed), seed);
    const Model model = build(spec, {.maximizes = seed % 3 == 0});
    EXPECT_TRUE(agrees(solve(model), brute_force(spec), seed % 3 == 0 ? -1 : 1)) << text_of(model);
    reduced += presolve::reduce({model.program(), {}, {}}, {}).postsolve.steps.empty() ? 0 : 1;
  }
  EXPECT_GT(reduced, seeds(1000) / 3);
}

}  // namespace
}  // namespace biperp::testing
