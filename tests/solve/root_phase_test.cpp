// Searches that pause, are cut short, or inherit from another, against one that is left alone.
#include "math/util/work.hpp"
#include "solve/hooked_search.hpp"
#include "solve/plugins.hpp"
#include "support/dense_models.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

TransformedProblem transformed_of(const Model& model) {
  return transform(reformulate(model.program(), {}), {});
}

TEST(PausedSearch, TakesTheSamePathAsOneThatRunsThrough) {
  const SolveContext context;
  int pauses = 0;
  for (int seed = 0; seed < seeds(6); ++seed) {
    const TransformedProblem transformed = transformed_of(inverse_qp(seed));
    const search::SearchResult whole =
        search::Search(*make_search_problem(transformed, {}, context), context, {}).run();
    const auto problem = make_search_problem(transformed, {}, context);
    search::Search search(*problem, context, {});
    search::SearchResult result = search.run({.node_limit = 1});
    for (; !is_definite(result.status); ++pauses) result = search.run({.node_limit = result.nodes + 1});
    EXPECT_EQ(result.nodes, whole.nodes);
    EXPECT_EQ(result.point.base, whole.point.base);
  }
  EXPECT_GT(pauses, quota(10));
}

TEST(PausedSearch, LosesNoNodeWhenItsBudgetEndsInADive) {
  const SolveContext context;
  int interruptions = 0;
  for (int seed = 0; seed < seeds(6); ++seed) {
    for (const Model& model : {inverse_qp(seed), tariff_market(seed)}) {
      const TransformedProblem transformed = transformed_of(model);
      const auto problem = make_search_problem(transformed, {}, context);
      const search::SearchResult whole = search::Search(*problem, context, {}).run();
      search::Search search(*problem, context, {});
      search::SearchResult result;
      for (double budget = 1e3; !fits_budget(budget, [&] { result = search.run(); }); budget *= 1.3) {
        ++interruptions;
      }
      EXPECT_EQ(result.status, whole.status);
      EXPECT_NEAR(result.bound, whole.bound, 1e-6 * (1 + std::abs(whole.bound)));
    }
  }
  EXPECT_GT(interruptions, quota(50));
}

TEST(PausedSearch, KeepsNoLimitWithoutAPointNearIt) {
  const SolveContext context;
  const TransformedProblem transformed = transformed_of(parse_model(R"(leader
      var x in [0, 4]
      minimize x - 2 n
    follower
      var n, m integer in [0, 4]
      minimize -m + 0.1 n
      x + 2 m <= 3
      n + m >= 1)"));
  const auto problem = make_search_problem(transformed, {}, context);
  bool was_whole = false;
  for (double budget = 1e3; !was_whole; budget *= 1.05) {
    search::Search search(*problem, context, {});
    was_whole = fits_budget(budget, [&] { search.run(); });
    const search::SearchResult result = search.run();
    ASSERT_EQ(result.status, Status::not_attained);
    ASSERT_FALSE(result.point.base.empty()) << budget;
  }
}

// A clause whose forms were renumbered wrongly would exclude the known optimum, or give another answer.
TEST(InheritedClauses, HoldInAProblemWithMoreColumnsAndRows) {
  const SolveContext context;
  const SolveSettings settings;
  std::int64_t saved_nodes = 0;
  for (const char* family : {"mixed_skew", "indefinite", "integer_follower"}) {
    for (int seed = 0; seed < std::max(100, seeds(100)); ++seed) {
      const TransformedProblem plain = transformed_of(build(generate(family_named(family), seed)));
      const SearchTask task{plain, context, settings, {}, {}};
      HookedSearch first(task, plain, {});
      const search::SearchResult expected = first.search().run();
      if (expected.status != Status::optimal) continue;

      TransformedProblem extended = plain;
      const int column = extended.add_column(0, 1);
      extended.program.rows.push_back({"", kLeader, {{column, 1}}, 0, 1});
      const auto extend = [](std::vector<double> values) {
        if (!values.empty()) values.push_back(0);
        return values;
      };
      search::SearchSettings watching;
      watching.known = expected.point;
      HookedSearch heir(task, extended, watching, extend);
      heir.inherit(first);
      const search::SearchResult result = heir.search().run();
      EXPECT_NEAR(result.value, expected.value, 1e-6 * (1 + std::abs(expected.value))) << family << seed;
      saved_nodes += HookedSearch(task, extended, {}, extend).search().run().nodes - result.nodes;
    }
  }
  EXPECT_GT(saved_nodes, 0);
}

}  // namespace
}  // namespace biperp::testing
