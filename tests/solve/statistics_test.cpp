// The statistics, against what a solve is known to have done.
#include <map>

#include "support/dense_models.hpp"
#include "support/models.hpp"
#include "support/small_studies.hpp"
#include "support/transport.hpp"

namespace biperp::testing {
namespace {

Options with_statistics(std::vector<std::string> without = {}) {
  Options options;
  options.threads = 1;
  options.stats = true;
  options.without = std::move(without);
  return options;
}

std::vector<Model> models_of_each_technique() {
  std::vector<Model> models{read_model(TESTS_FOLDER "/stored/1_integer_follower.bip"),
                            read_model(TESTS_FOLDER "/stored/1_cut.bip")};
  for (int seed = 0; seed < 2; ++seed) {
    models.insert(models.end(), {monotone_lpcc(seed, 1, false), tariff_market(seed)});
  }
  for (const char* name : {"hours", "roads", "outages"}) models.push_back(small_study(name));
  models.push_back(transport_market(0, {4, 5}));
  models.push_back(parse_model("leader\nvar x, y >= 0\nx complements y - 1\nminimize x * y + y"));
  models.push_back(sparse_linear_bilevel(0));
  models.front().add_row(Level::leader, models.front().variables()[0] + models.front().variables()[1] <= 1);
  return models;
}

/// The heuristics have a row each, and presolve's switch is that of its reductions.
std::int64_t calls_of(std::string_view technique, const Result& result) {
  std::int64_t calls = 0;
  for (const Statistic& row : result.statistics) {
    const bool has_own_switch = technique_named(row.name).has_value();
    const char* const shared = row.group == "heuristic" ? "heuristics" : "presolve";
    const bool is_shared = !has_own_switch && (row.group == "heuristic" || row.group == "reduction");
    const std::string name = is_shared ? shared : row.name;
    calls += row.group != "phase" && name == technique ? row.calls : 0;
  }
  return calls;
}

TEST(Statistics, EachTechniqueHasARowUnlessItIsOff) {
  const std::vector<Model> models = models_of_each_technique();
  std::vector<Result> results;
  results.reserve(models.size());
  for (const Model& model : models) results.push_back(solve(model, with_statistics()));
  for (const std::string_view technique : kTechniqueNames) {
    const auto used =
        std::ranges::find_if(results, [&](const Result& it) { return calls_of(technique, it) > 0; });
    ASSERT_NE(used, results.end()) << technique << " has no row for any of these models";
    const Model& model = models[used - results.begin()];
    EXPECT_EQ(calls_of(technique, solve(model, with_statistics({std::string(technique)}))), 0) << technique;
  }
}

TEST(Statistics, ChangeNoPathAndAddUp) {
  const Model model = read_model(TESTS_FOLDER "/stored/1_cut.bip");
  Options options = with_statistics({"heuristics", "probing"});
  const Result counted = solve(model, options);
  options.stats = false;
  const Result plain = solve(model, options);
  EXPECT_TRUE(plain.statistics.empty());
  EXPECT_EQ(counted.nodes, plain.nodes);
  EXPECT_EQ(counted.values, plain.values);

  std::map<std::string, std::int64_t> phases;
  double seconds = 0;
  for (const Statistic& row : counted.statistics) {
    EXPECT_LE(row.successes, row.calls) << row.name;
    if (row.group != "phase") continue;
    phases[row.name] = row.calls;
    seconds += row.seconds;
  }
  EXPECT_EQ(
      phases,
      (std::map<std::string, std::int64_t>{
          {"reformulation", 1}, {"presolve", 1}, {"scaling", 1}, {"root", 1}, {"tree", 1}, {"check", 1}}));
  EXPECT_LE(seconds, counted.seconds);
}

TEST(Statistics, CountEachNodeOfAPlainSearchOnce) {
  const Result result = solve(read_model(TESTS_FOLDER "/stored/1_lp_follower.bip"),
                              with_statistics({"heuristics", "probing", "parametric", "monotone-cut"}));
  EXPECT_GT(result.nodes, 1);
  EXPECT_EQ(calls_of("processing", result), result.nodes);
}

TEST(Statistics, ShowThatAnUnboundedModelIsPresolvedOnce) {
  const Model model = parse_model(
      "leader\nvar p, n >= 0\nvar t in [0, 3]\nvar y >= 0\ny complements y + t - 5\nminimize p - n + y");
  const Result result = solve(model, with_statistics());
  EXPECT_EQ(result.status, Status::unbounded);
  const auto presolve = std::ranges::find(result.statistics, "presolve", &Statistic::name);
  ASSERT_NE(presolve, result.statistics.end());
  EXPECT_EQ(std::pair(presolve->calls, presolve->successes), (std::pair<std::int64_t, std::int64_t>(1, 1)));
}

}  // namespace
}  // namespace biperp::testing
