// The search's own machinery: its store of nodes, and the watch on a known point.
#include "search/search.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>

#include "search/node/debug_solution.hpp"
#include "search/tree/node_queue.hpp"

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace biperp::search {
namespace {

/// Minimises -x - 2y for each of several pairs  x ⊥ y  in the unit square.
Problem squares(int pairs) {
  Problem problem;
  for (int pair = 0; pair < pairs; ++pair) {
    problem.relaxation.add_column(0, 1, -1);
    problem.relaxation.add_column(0, 1, -2);
    problem.pairs.push_back({at_most(form_of(2 * pair), 0), at_most(form_of(2 * pair + 1), 0)});
  }
  problem.steps.resize(problem.relaxation.column_count());
  return problem;
}

TEST(Packing, GivesBackEachLiteralExactly) {
  std::vector<Literal> literals;
  for (const int form : {0, 7, 8, 1023, 1024, 2'000'000'000}) {
    for (const double value : {0.0, 3.0, 0.1, -1e300, 1e-320}) {
      for (int flags = 0; flags < 4; ++flags) {
        literals.push_back({FormIndex(form), flags % 2 == 1, flags >= 2, value});
      }
    }
  }
  const NodeCodec codec(squares(10));
  const auto fields = [](const Literal& literal) {
    return std::tuple(literal.form, literal.is_upper, literal.is_strict, literal.value);
  };
  EXPECT_TRUE(std::ranges::equal(codec.unpack(codec.pack(literals)), literals, {}, fields, fields));
}

TEST(NodeQueue, HoldsAMillionDeepNodesInUnder500Megabytes) {
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  constexpr int kNodes = 1'000'000;
  constexpr int kLiterals = 150;
  const Problem problem = squares(400);
  const InitialNodes initial_nodes;
  Incumbent incumbent;
  const std::size_t before = mallinfo2().uordblks;
  NodeQueue queue(problem, initial_nodes, incumbent);
  DiveReport report;
  for (int node = 0; node <= 1000; ++node) {
    report.open.push_back({{}, static_cast<double>(node)});
    for (int k = 0; k < kLiterals; ++k) {
      report.open.back().literals.push_back(at_most(form_of((node + 5 * k) % 800), 0));
    }
  }
  while (queue.state().open_nodes < kNodes) {
    queue.give_back(std::array{queue.take(incumbent).value_or(NodeQueue::Taken())}, report, incumbent);
  }
  const std::size_t bytes = mallinfo2().uordblks - before;
  EXPECT_GT(bytes, std::size_t{kNodes} * kLiterals);
  EXPECT_LT(bytes, 500'000'000U);
#else
  GTEST_SKIP() << "needs the C library's own allocator";
#endif
}

/// Wrongly claims that y is at most a half.
class WrongCut final : public Separator {
  std::string name() const override { return "wrong"; }
  void separate(const Point& point, const Domain& /*node*/, std::vector<Cut>& cuts) const override {
    if (point.base[1] > 0.6) cuts.push_back({{{1, -1}}, -0.5});
  }
};

class WrongHandler final : public ConstraintHandler {
  std::string name() const override { return "wrong"; }
  std::unique_ptr<ConstraintHandler> clone() const override { return std::make_unique<WrongHandler>(); }
  bool is_lazy() const override { return true; }
  EnforcementResult enforce(const Point& point, const Domain& /*node*/, LinearForms& /*forms*/) override {
    if (point.base[1] <= 0.6) return {};
    return {EnforcementResult::Kind::clause, {at_most(form_of(1), 0.5)}};
  }
};

std::string step_that_loses_the_optimum(const Problem& problem) {
  SearchSettings settings;
  settings.known = {Point::Kind::exact, {0, 1}, {}};
  const SolveContext context;
  try {
    EXPECT_EQ(Search(problem, context, settings).run().value, -2);
  } catch (const PointLost& lost) {
    return lost.what();
  }
  return "none";
}

TEST(DebugSolution, NamesTheStepThatLosesTheKnownPoint) {
  Problem problem = squares(1);
  EXPECT_EQ(step_that_loses_the_optimum(problem), "none");
  problem.handlers.push_back(std::make_unique<WrongHandler>());
  EXPECT_EQ(step_that_loses_the_optimum(problem), "a handler's clause");
  problem.separators.push_back(std::make_unique<WrongCut>());
  EXPECT_EQ(step_that_loses_the_optimum(problem), "a cut of the separator 'wrong'");
}

}  // namespace
}  // namespace biperp::search
