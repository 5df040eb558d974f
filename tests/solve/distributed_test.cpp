// A search whose nodes go through bytes to other searchers, against brute force and against itself.
#include <deque>

#include "solve/checkpoint/codec.hpp"
#include "solve/checkpoint/format1.hpp"
#include "solve/remote_worker.hpp"
#include "support/dense_models.hpp"
#include "support/models.hpp"
#include "support/product_generator.hpp"

namespace biperp::testing {
namespace {

/// Three workers take turns, a dive at a time. Answers come late and twice, and after `loans` none comes.
SolveSettings settings_with_workers(int& returned, int jobs = std::numeric_limits<int>::max()) {
  SolveSettings settings = eager_settings();
  settings.hooks.seconds_alone = 0;
  settings.hooks.dispatch = [&returned, jobs](const SearchInput& input, search::NodeDispatcher& dispatcher,
                                              const Stop&) {
    std::deque<RemoteWorker> workers;
    for (int k = 0; k < 3; ++k) {
      workers.emplace_back(storage::encode(storage::WorkerSetup{input, LpEngine::automatic}));
    }
    std::deque<std::string> away;
    for (int job = 0; job < jobs && (dispatcher.has_work() || !away.empty()); ++job) {
      while (count(away) < count(workers) && dispatcher.has_work()) {
        away.push_back(storage::encode(dispatcher.dispatch(job + count(away), 1 + job % 2)));
      }
      if (away.empty()) break;
      const search::NodeBatch rest = storage::decode_batch(workers[job % 3].search(away.front(), 0));
      away.pop_front();
      dispatcher.complete(job, rest);
      dispatcher.complete(job, rest);
      ++returned;
    }
  };
  return settings;
}

TEST(Remote, EveryFamilyAgreesWithBruteForce) {
  int returned = 0;
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(60); ++seed) {
      const Spec spec = generate(family, seed);
      Truth truth;
      try {
        truth = brute_force(spec);
      } catch (const std::overflow_error&) {
        continue;
      }
      const Model model = build(spec);
      SolveSettings settings = settings_with_workers(returned);
      if (seed % 2 == 0) settings.techniques = choices_of_techniques()["none"];
      ASSERT_TRUE(agrees(search_alone(reformulate(model.program(), {}), {}, settings), truth))
          << text_of(model);
    }
  }
  EXPECT_GT(returned, quota(200));
}

TEST(Remote, EveryFamilyWithProductsAgreesWithASearchAlone) {
  int returned = 0;
  for (const ProductFamily& family : product_families()) {
    for (int seed = 0; seed < seeds(10); ++seed) {
      const Model model = build(family.generate(seed));
      const Result alone = solve(model);
      if (alone.status != Status::optimal) continue;
      const Result found =
          search_alone(reformulate(model.program(), {}), {}, settings_with_workers(returned));
      ASSERT_TRUE(agrees(found, {alone.status, alone.objective.value_or(0)})) << text_of(model);
    }
  }
  EXPECT_GT(returned, quota(20));
}

TEST(Remote, CutsAndLostLoansChangeNoAnswer) {
  int returned = 0;
  for (int seed = 0; seed < seeds(6); ++seed) {
    for (const Model& model :
         {monotone_lpcc(seed, 4, true), bilevel_qp(seed), inverse_qp(seed), tariff_market(seed)}) {
      const Result alone = solve(model);
      for (const int jobs : {2, 100'000}) {
        const Result found =
            search_alone(reformulate(model.program(), {}), {}, settings_with_workers(returned, jobs));
        ASSERT_TRUE(agrees(found, {alone.status, alone.objective.value_or(0)})) << seed;
      }
    }
  }
  EXPECT_GT(returned, quota(50));
}

TEST(Remote, BytesOfAnotherKindOrCutShortAreRefused) {
  const std::string model = storage::encode_model(inverse_qp(0));
  EXPECT_EQ(text_of(storage::decode_model(model)), text_of(inverse_qp(0)));
  EXPECT_TRUE(contains(error_of([&] { storage::decode_batch(model); }), "another version"));
  EXPECT_TRUE(contains(error_of([&] { storage::decode_model(model.substr(0, 99)); }), "damaged"));
}

}  // namespace
}  // namespace biperp::testing
