// The ways to go faster, on models where they have work to do, against a plain search on HiGHS.
#include <algorithm>

#include "support/dense_models.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

struct Shape {
  std::string name;
  std::function<Model(int seed)> make;
  std::vector<std::string> helpers;  ///< The techniques that must make a difference to the path.
};

const std::vector<Shape>& shapes() {
  static const std::vector<Shape> all{
      {"line", [](int seed) { return monotone_lpcc(seed, 1, false); }, {"parametric"}},
      {"square", [](int seed) { return monotone_lpcc(seed, 2, true); }, {"parametric"}},
      {"quadrant", [](int seed) { return monotone_lpcc(seed, 2, false); }, {"parametric"}},
      {"four_leaders", [](int seed) { return monotone_lpcc(seed, 4, true); }, {"monotone-cut", "tightening"}},
      {"bilevel_qp", bilevel_qp, {"presolve", "monotone-cut"}},
      {"inverse_qp", inverse_qp, {"presolve", "probing", "heuristics"}},
      {"tariffs", tariff_market, {"projection", "propagation"}},
      {"offers", offer_market, {"projection", "monotone-cut"}},
      {"sparse_linear", sparse_linear_bilevel, {"direction-branching"}},
  };
  return all;
}

class Speed : public ::testing::TestWithParam<int> {
 protected:
  static const Shape& shape() { return shapes()[GetParam()]; }

  static void for_each_model(
      const std::function<void(const Model&, const Reformulation&, const Result& plain)>& test) {
    int optimal = 0;
    for (int seed = 0; seed < seeds(6) && !HasFailure(); ++seed) {
      SCOPED_TRACE("seed " + std::to_string(seed));
      const Model model = shape().make(seed);
      Options options;
      options.threads = 1;
      options.engine = LpEngine::highs;
      options.without.assign(kTechniqueNames.begin(), kTechniqueNames.end());
      const Result plain = solve(model, options);
      optimal += plain.status == Status::optimal ? 1 : 0;
      test(model, reformulate(model.program(), {}), plain);
    }
    EXPECT_GE(optimal, quota(3));
  }

  static void expect_same(const Model& model, const Result& found, const Result& plain) {
    EXPECT_TRUE(agrees(found, {plain.status, plain.objective.value_or(0)})) << found.message;
    if (found.values.empty()) return;
    const auto first = found.values.begin();
    EXPECT_TRUE(check(model, {first, first + count(model.variables())}).accepted);
  }
};

TEST_P(Speed, NoTechniqueChangesAnAnswer) {
  std::map<std::string, std::vector<std::int64_t>> nodes;
  for_each_model([&](const Model& model, const Reformulation& reformulation, const Result& plain) {
    for (const auto& [name, techniques] : choices_of_techniques()) {
      SCOPED_TRACE(name);
      SolveSettings settings = eager_settings();
      settings.techniques = techniques;
      // With a first point, the objective bounds what the rows do not.
      for (settings.patience = 0; settings.patience <= 1; ++settings.patience) {
        const Result found = search_alone(reformulation, {}, settings);
        expect_same(model, found, plain);
        nodes[name].push_back(found.nodes);
      }
    }
    expect_same(model, solve(model), plain);
  });
  for (const std::string& name : shape().helpers) EXPECT_NE(nodes["all"], nodes["without " + name]) << name;
}

TEST_P(Speed, ThreadsChangeNoAnswer) {
  for_each_model([](const Model& model, const Reformulation& reformulation, const Result& plain) {
    for (const int threads : {2, 5}) {
      SolveSettings settings = eager_settings();
      settings.threads = threads;
      Statistics statistics;  // All the threads count in it.
      settings.statistics = &statistics;
      if (threads > 2) settings.techniques = choices_of_techniques()["none"];
      expect_same(model, search_alone(reformulation, {}, settings), plain);
    }
  });
}

TEST_P(Speed, OneThreadRepeatsItself) {
  Options options;
  options.threads = 1;
  const Result first = solve(shape().make(0), options);
  const Result second = solve(shape().make(0), options);
  EXPECT_EQ(first.values, second.values);
  EXPECT_EQ(first.nodes, second.nodes);
}

TEST_P(Speed, NoStepLosesTheOptimum) {
  for_each_model([](const Model& model, const Reformulation& reformulation, const Result& plain) {
    SolveSettings settings = eager_settings();
    settings.patience = 1;
    settings.known = plain.values;
    expect_same(model, search_alone(reformulation, {}, settings), plain);
  });
}

INSTANTIATE_TEST_SUITE_P(Shapes, Speed, ::testing::Range(0, count(shapes())),
                         [](const auto& test) { return shapes()[test.param].name; });

// The best point is far beyond the part of the plane that is mapped.
TEST(Sweep, LeavesTheFarPlaneToTheSearch) {
  const Model model = parse_model(R"(leader
      var a >= 0
      var b >= 0
      var y >= 0
      var z in [0, 1]
      y complements y + a + b - 50000
      z complements z + a - b
      minimize y + z + 0.001 a + 0.002 b)");
  EXPECT_TRUE(agrees(search_alone(reformulate(model.program(), {})), {Status::optimal, 50}));
}

TEST(Switches, AnUnknownNameIsRefused) {
  Options options;
  options.without = {"cuts"};
  EXPECT_TRUE(contains(error_of([&] { solve(bilevel_qp(0), options); }), "'cuts' cannot be switched off"));
}

}  // namespace
}  // namespace biperp::testing
