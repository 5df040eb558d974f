// A search whose nodes go through bytes to other searchers, against brute force and against itself.
#include <deque>

#include "solve/checkpoint/codec.hpp"
#include "solve/worker.hpp"
#include "support/dense_models.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

/// Three workers take turns, a dive at a time. Answers come late and twice, and after `loans` none comes.
Goal goal_with_workers(int& returned, int loans = std::numeric_limits<int>::max()) {
  Goal goal = eager_goal();
  goal.custody.seconds_alone = 0;
  goal.custody.lend = [&returned, loans](const Assignment& assignment, search::Lender& lender, const Stop&) {
    std::deque<remote::Worker> workers;
    for (int k = 0; k < 3; ++k) workers.emplace_back(remote::encode(assignment, LpEngine::automatic));
    std::deque<std::string> away;
    for (int loan = 0; loan < loans && (lender.has_work() || !away.empty()); ++loan) {
      while (count(away) < count(workers) && lender.has_work()) {
        away.push_back(remote::encode(lender.lend(loan + count(away), 1 + loan % 2)));
      }
      if (away.empty()) break;
      const search::Parcel rest = remote::decode_parcel(workers[loan % 3].search(away.front(), 0));
      away.pop_front();
      lender.take_back(loan, rest);
      lender.take_back(loan, rest);
      ++returned;
    }
  };
  return goal;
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
      Goal goal = goal_with_workers(returned);
      if (seed % 2 == 0) goal.techniques = choices_of_techniques()["none"];
      ASSERT_TRUE(agrees(search_alone(make_plan(model.program(), {}), {}, goal), truth)) << text_of(model);
    }
  }
  EXPECT_GT(returned, quota(200));
}

TEST(Remote, CutsAndLostLoansChangeNoAnswer) {
  int returned = 0;
  for (int seed = 0; seed < seeds(6); ++seed) {
    for (const Model& model :
         {monotone_lpcc(seed, 4, true), bilevel_qp(seed), inverse_qp(seed), tariff_market(seed)}) {
      const Result alone = solve(model);
      for (const int loans : {2, 100'000}) {
        const Result found =
            search_alone(make_plan(model.program(), {}), {}, goal_with_workers(returned, loans));
        ASSERT_TRUE(agrees(found, {alone.status, alone.objective.value_or(0)})) << seed;
      }
    }
  }
  EXPECT_GT(returned, quota(50));
}

TEST(Remote, BytesOfAnotherKindOrCutShortAreRefused) {
  const std::string model = remote::encode(inverse_qp(0));
  EXPECT_EQ(text_of(remote::decode_model(model)), text_of(inverse_qp(0)));
  EXPECT_TRUE(contains(error_of([&] { remote::decode_parcel(model); }), "another version"));
  EXPECT_TRUE(contains(error_of([&] { remote::decode_model(model.substr(0, 99)); }), "damaged"));
}

}  // namespace
}  // namespace biperp::testing
