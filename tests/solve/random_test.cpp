// Seeded degenerate programs of every class, against the exact brute-force solver.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "model/subproblem.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

class Random : public ::testing::TestWithParam<int> {
 protected:
  static void for_each_case(int cases, const std::function<void(const Spec&, const Truth&, int)>& test) {
    int beyond_brute_force = 0;
    for (int seed = 0; seed < seeds(cases) && !HasFailure(); ++seed) {
      const Spec spec = generate(families()[GetParam()], seed);
      SCOPED_TRACE("seed " + std::to_string(seed));
      try {
        test(spec, brute_force(spec), seed);
      } catch (const std::overflow_error&) {
        ++beyond_brute_force;
      }
    }
    EXPECT_LE(beyond_brute_force, 1 + seeds(cases) / 50);
  }

  static void expect_survives(Disguise disguise) {
    for_each_case(40, [&](const Spec& spec, const Truth& truth, int seed) {
      disguise.seed = seed;
      const Model model = build(spec, disguise);
      const Result result = solve(model);
      // Noise can make a model feasible, at points that the check cannot tell from infeasible ones.
      const bool may_doubt = disguise.noise > 0 && truth.status == Status::infeasible;
      if (may_doubt && result.status == Status::numerical_trouble) return;
      EXPECT_TRUE(agrees(result, truth, disguise.maximizes ? -1 : 1)) << text_of(model);
    });
  }

  static void expect_agreement(const SolveSettings& settings, const Spec& spec, const Truth& truth) {
    const Model model = build(spec);
    EXPECT_TRUE(agrees(search_alone(reformulate(model.program(), {}), {}, settings), truth))
        << text_of(model);
  }
};

TEST_P(Random, AgreesWithBruteForce) {
  std::set<Status> seen;
  for_each_case(150, [&](const Spec& spec, const Truth& truth, int /*seed*/) {
    const Model model = build(spec);
    const Result result = solve(model);
    EXPECT_TRUE(agrees(result, truth)) << text_of(model);
    EXPECT_TRUE(result.values.empty() || check(model, result.values).accepted) << text_of(model);
    seen.insert(truth.status);
  });
  EXPECT_TRUE(seen.contains(Status::optimal) && seen.contains(Status::infeasible));
}

TEST_P(Random, HighsGivesTheSameAnswers) {
  for_each_case(30, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    Options options;
    options.engine = LpEngine::highs;
    EXPECT_TRUE(agrees(solve(build(spec), options), truth)) << text_of(build(spec));
  });
}

TEST_P(Random, TheSparseEngineGivesTheSameAnswers) {
  for_each_case(60, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    Options options;
    options.engine = LpEngine::sparse;
    EXPECT_TRUE(agrees(solve(build(spec), options), truth)) << text_of(build(spec));
  });
}

TEST_P(Random, EveryKernelGivesTheSameAnswers) {
  for_each_case(60, [](const Spec& spec, const Truth& truth, int seed) {
    for (const lp::Kernels& kernels : lp::available_kernels()) {
      const SolveContext context{seed % 2 == 0 ? LpEngine::tableau : LpEngine::revised, &kernels, {}};
      EXPECT_TRUE(agrees(search_alone(reformulate(build(spec).program(), context), context), truth))
          << kernels.name;
    }
  });
}

TEST_P(Random, NoTechniqueChangesAnAnswer) {
  for_each_case(60, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    for (const auto& [name, techniques] : choices_of_techniques()) {
      SCOPED_TRACE(name);
      SolveSettings settings = eager_settings();
      settings.techniques = techniques;
      expect_agreement(settings, spec, truth);
    }
  });
}

TEST_P(Random, ThreadsChangeNoAnswer) {
  for_each_case(60, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    SolveSettings settings = eager_settings();
    settings.threads = 3;
    settings.techniques = Techniques::without_rewriting().without(Technique::heuristics);
    expect_agreement(settings, spec, truth);
  });
}

TEST_P(Random, NoStepLosesTheOptimum) {
  for_each_case(60, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    SolveSettings settings = eager_settings();
    settings.known = solve(build(spec)).values;
    if (truth.status == Status::optimal) expect_agreement(settings, spec, truth);
  });
}

// So, on the monotone families, the policy rule gives what the direction rule does.
TEST_P(Random, ThePolicyHandlerAloneGivesTheSameAnswers) {
  const Family& family = families()[GetParam()];
  if (family.has_squares || family.has_prices) GTEST_SKIP() << "the rule takes only linear objectives";
  for_each_case(60, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    const Model model = build(spec);
    Reformulation reformulation = model.program().levels() == 2 ? Reformulation{model.program(), {}, {}}
                                                                : reformulate(model.program(), {});
    reformulation.blocks.clear();
    SubproblemExtractor extractor(reformulation.program);
    for (const Part& part : independent_parts(reformulation.program, kFollower)) {
      if (!extractor(part).program.objectives[kFollower].linear.terms.empty()) {
        reformulation.blocks.push_back({part, {}});
      }
    }
    EXPECT_TRUE(agrees(search_alone(reformulation), truth)) << text_of(model);
  });
}

TEST_P(Random, SurvivesNegatingAndMaximizing) { expect_survives({.maximizes = true}); }
TEST_P(Random, SurvivesChangesOfUnit) { expect_survives({.decades = 3}); }
TEST_P(Random, SurvivesBoundsWrittenAsRows) { expect_survives({.bounds_as_rows = true}); }
TEST_P(Random, SurvivesReordering) { expect_survives({.is_shuffled = true}); }

TEST_P(Random, SurvivesRoundingNoise) { expect_survives({.noise = 1e-16}); }

// A follower may run to a loose bound, which changes the answer. Smaller bounds show whether it does.
TEST_P(Random, IsNotMisledByLooseBounds) {
  for_each_case(40, [](const Spec& spec, const Truth& truth, int /*seed*/) {
    const bool is_settled = std::ranges::all_of(std::array{1e3, 1e4}, [&](double bound) {
      return static_cast<bool>(agrees(solve(build(spec, {.loose_bound = bound})), truth));
    });
    const Model model = build(spec, {.loose_bound = 1e9});
    const Result result = solve(model);
    // Beside values of 1e9, the tolerances allow an error of more than 1e-6.
    if (is_settled && largest_magnitude(result.values) < 1e8 && result.status != Status::numerical_trouble) {
      EXPECT_TRUE(agrees(result, truth)) << text_of(model);
    }
  });
}

TEST_P(Random, SurvivesEachFormatThatCanHoldIt) {
  for_each_case(30, [](const Spec& spec, const Truth& truth, int seed) {
    const bool maximizes = seed % 2 == 1;
    const Model model = build(spec, {.maximizes = maximizes, .decades = 1, .seed = seed});
    for (const std::string extension : {"bip", "json", "dat", "mps"}) {
      const std::filesystem::path file = scratch_file("model." + extension);
      const std::string error = error_of([&] { write_model(model, file); });
      if (error == "no error" || extension == "bip") {
        EXPECT_TRUE(agrees(solve(read_model(file)), truth, maximizes && extension != "mps" ? -1 : 1))
            << extension << text_of(model);
      } else {
        EXPECT_TRUE(contains(error, "cannot hold"));
      }
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Families, Random, ::testing::Range(0, count(families())),
                         [](const auto& test) { return families()[test.param].name; });

// Otherwise the comparisons above would say nothing of the hardest statuses.
TEST(Families, IncludeLimitsAndUnboundedPrograms) {
  for (const char* name : {"mixed_skew", "indefinite", "integer_follower"}) {
    std::set<Status> seen;
    for (int seed = 0; seed < 150; ++seed) {
      seen.insert(brute_force(generate(family_named(name), seed)).status);
    }
    EXPECT_EQ(seen.size(), 4U) << name;
  }
}

}  // namespace
}  // namespace biperp::testing
