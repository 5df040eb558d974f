// Followers' blocks after presolve and scaling, against the follower's own problem at an optimum.
#include "search/search.hpp"
#include "solve/plugins.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

TransformedProblem transform_text(const std::string& text, const Techniques& techniques = {}) {
  return transform(reformulate(parse_model(text).program(), {}), techniques);
}

/// The point must meet the block's rows, and its multipliers must make the Lagrangian stationary.
void expect_optimal(const BlockProblem& block, const std::vector<double>& point) {
  const Program& program = block.subproblem.program;
  const std::vector<double> values = block.subproblem.gather(point);
  std::vector<double> slopes;
  std::vector<double> sizes;
  for (const Affine& derivative : gradient(program.objectives[kFollower], count(values))) {
    slopes.push_back(evaluate(derivative, values));
    sizes.push_back(std::abs(derivative.constant) + size_of_terms(derivative.terms, values));
  }
  ASSERT_EQ(block.multipliers.size(), program.rows.size());
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = program.rows[index];
    const double multiplier = point[block.multipliers[index]];
    const double slack = dot(row.terms, values) - row.lower;
    const double allowed = 1e-7 * (largest_magnitude(row.terms) + size_of_terms(row.terms, values));
    EXPECT_GE(slack, -allowed);
    EXPECT_TRUE(slack <= allowed || (std::isinf(row.upper) && std::abs(multiplier) < 1e-7));
    for (const auto& [column, value] : row.terms) {
      slopes[column] -= multiplier * value;
      sizes[column] += std::abs(multiplier * value);
    }
  }
  for (int column = 0; column < block.subproblem.own_columns; ++column) {
    if (std::abs(slopes[column]) <= 1e-6 * sizes[column]) continue;
    const Column& bounds = program.columns[column];
    EXPECT_NEAR(values[column], slopes[column] > 0 ? bounds.lower : bounds.upper, 1e-6);
  }
}

TEST(Blocks, StateTheProblemThatEachOptimumSolves) {
  const SolveContext context;
  const Techniques techniques = Techniques().without(Technique::projection);
  int checked = 0;
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(100) && !HasFailure(); ++seed) {
      const Model model =
          build(generate(family, seed),
                {.maximizes = seed % 2 == 0, .decades = seed % 4, .is_shuffled = true, .seed = seed});
      SCOPED_TRACE(text_of(model));
      const TransformedProblem transformed = transform(reformulate(model.program(), context), techniques);
      if (std::ranges::all_of(transformed.blocks, &FollowerBlock::needs_handler)) continue;
      const auto problem = make_search_problem(transformed, techniques, context);
      const search::SearchResult result = search::Search(*problem, context, {}).run();
      if (result.status != Status::optimal) continue;
      const std::vector<BlockProblem> problems = transformed.block_problems();
      for (int block = 0; block < count(problems); ++block) {
        if (transformed.blocks[block].needs_handler()) continue;
        expect_optimal(problems[block], result.point.base);
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, quota(100));
}

TEST(Blocks, KeepAnObjectiveInProportion) {
  const TransformedProblem transformed = transform_text(R"(leader
      var toll in [0, 900]
      maximize a + toll
    follower
      var a, b >= 0
      maximize -(2000 + toll) * a - 0.5 b^2 - 3 a * b - 7 a^2
      demand: 1000 a + b >= 50000)");
  ASSERT_EQ(count(transformed.blocks), 1);
  const Subproblem subproblem = transformed.block_problems()[0].subproblem;
  const auto cost_at = [&](double toll, double a, double b) {
    std::vector<double> point{toll, a, b};
    for (int column = 0; column < 3; ++column) point[column] /= transformed.column_units[column];
    return evaluate(subproblem.program.objectives[kFollower], subproblem.gather(point));
  };
  const double factor = cost_at(0, 0, 2) / 2;
  EXPECT_GT(factor, 0);
  EXPECT_DOUBLE_EQ(cost_at(100, 3, 5), factor * (2100 * 3 + 12.5 + 45 + 63));
}

TEST(Blocks, CountDirectionsAndNotVariables) {
  // Presolve merges the halves of the trade in hour 2, and projects the fee out of hour 3.
  const TransformedProblem transformed = transform_text(R"(leader
      var sell1, buy1, sell2, buy2, tax, fee in [0, 5]
      maximize sell1 + coal1 - gas2 + coal3
    follower
      var coal1, gas1, coal2, gas2, coal3, gas3 in [0, 30]
      minimize (20 + tax) * coal1 + (35 + 0.4 tax) * gas1 + 20 coal2 + 35 gas2 + (33 + fee) * coal3 + 35 gas3
      coal1 + gas1 + sell1 - buy1 = 40
      coal1 - gas1 - 2 sell1 + 2 buy1 <= 15
      coal2 + gas2 + sell2 - buy2 = 40
      coal3 + gas3 = 40)");
  std::vector<std::array<int, 3>> sizes;
  for (const BlockProblem& block : transformed.block_problems()) {
    const Program& program = block.subproblem.program;
    sizes.push_back({count(program.columns) - block.subproblem.own_columns, count(program.rows),
                     count(block.directions())});
  }
  EXPECT_EQ(sizes, (std::vector<std::array<int, 3>>{{3, 2, 2}, {1, 1, 1}, {1, 1, 1}}));
}

TEST(Blocks, ThatTheLeaderDoesNotReachGiveWayToRows) {
  const TransformedProblem transformed = transform_text(R"(leader
      var x in [0, 5]
      maximize x + a + b
    follower
      var a, b, c >= 0
      minimize (a - 2)^2 + (b - x)^2 + c
      b + c >= 1)",
                                                        Techniques().without(Technique::projection));
  ASSERT_EQ(count(transformed.blocks), 1);
  const KktPairs kkt = transformed.blocks[0].kkt.value_or(KktPairs());
  ASSERT_EQ(count(kkt.stationarity), 2);
  EXPECT_EQ(transformed.program.columns[transformed.program.pairs[kkt.stationarity[0]].column].name, "b");
}

}  // namespace
}  // namespace biperp::testing
