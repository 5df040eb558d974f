// What the pools of clauses and cuts keep, and what they forget.
#include <gtest/gtest.h>

#include <set>

#include "search/node/clause_pool.hpp"
#include "search/node/cut_pool.hpp"

namespace biperp::search {
namespace {

/// Its number is its first literal's value.
Clause numbered(int number) { return {at_most(form_of(number % 7), number), at_least(form_of(7), 0)}; }

std::set<int> numbers_in(const ClausePool& pool) {
  std::set<int> numbers;
  for (const Clause& clause : pool.learnt()) numbers.insert(static_cast<int>(clause[0].value));
  return numbers;
}

void expect_true_lists(const ClausePool& pool) {
  for (int variable = 0; variable <= 8; ++variable) {
    std::vector<int> expected;
    for (int index = 0; index < pool.size(); ++index) {
      if (std::ranges::count(pool[index], form_of(variable), &Literal::form) > 0) expected.push_back(index);
    }
    EXPECT_TRUE(std::ranges::equal(pool.containing(form_of(variable)), expected)) << variable;
  }
}

TEST(ClausePool, ForgetsUnusedClausesAndNeverAPair) {
  ClausePool pool({{at_most(form_of(0), 0), at_most(form_of(1), 0)}});
  for (int number = 0; number < 10; ++number) pool.add(numbered(number));
  for (int node = 0; node < 3 * ClausePool::kLifetime; ++node) {
    pool.count_node();
    for (const int index : pool.containing(form_of(2))) pool.mark_used(index);
  }
  EXPECT_EQ(numbers_in(pool), (std::set{2, 9}));
  EXPECT_EQ(pool.size(), 3);
  expect_true_lists(pool);
}

TEST(ClausePool, GoesOnLearningWhenItIsFull) {
  ClausePool pool({});
  const int last = 3 * ClausePool::kCapacity;
  for (int number = 0; number <= last; ++number) {
    pool.add(numbered(number));
    if (number % 100 == 0) pool.count_node();
    pool.mark_used(0);
    ASSERT_LE(pool.size(), ClausePool::kCapacity);
  }
  const std::set<int> numbers = numbers_in(pool);
  EXPECT_TRUE(numbers.contains(0) && numbers.contains(last) && !numbers.contains(1));
  expect_true_lists(pool);
}

TEST(CutPool, GivesTheDeepestCutsAndDropsThoseThatItPassesOver) {
  CutPool pool;
  // z >= k, each in other units.
  for (int k = 1; k <= 20; ++k) pool.add({{{0, 1.0 / k / k}}, 1.0 / k, true});
  EXPECT_EQ(count(pool.separate({17.5})), 3);
  for (int call = 0; call < CutPool::kLifetime; ++call) {
    const std::vector<Cut> cuts = pool.separate({0});
    ASSERT_EQ(count(cuts), CutPool::kMostCutsPerCall);
    EXPECT_EQ(cuts.front().lower, 1.0 / 20);
  }
  EXPECT_EQ(pool.size(), CutPool::kMostCutsPerCall);
}

TEST(CutPool, KeepsToItsBudgetOfCoefficients) {
  CutPool pool;
  const SparseVector terms = to_sparse(std::vector(CutPool::kMostCoefficients / 10, 1.0));
  for (int k = 0; k < 30; ++k) pool.add({terms, 1, true});
  EXPECT_EQ(pool.size(), 10);
}

}  // namespace
}  // namespace biperp::search
