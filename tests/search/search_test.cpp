// The search's own machinery: its store of nodes, and the watch on a known point.
#include "search/search.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>

#include "search/node/sentinel.hpp"
#include "search/tree/frontier.hpp"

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
    problem.pairs.push_back({at_most(2 * pair, 0), at_most(2 * pair + 1, 0)});
  }
  problem.steps.resize(problem.relaxation.column_count());
  return problem;
}

TEST(Packing, GivesBackEachLiteralExactly) {
  std::vector<Literal> literals;
  for (const int form : {0, 7, 8, 1023, 1024, 2'000'000'000}) {
    for (const double value : {0.0, 3.0, 0.1, -1e300, 1e-320}) {
      for (int flags = 0; flags < 4; ++flags) literals.push_back({form, flags % 2 == 1, flags >= 2, value});
    }
  }
  const Packer packer(squares(10));
  const auto fields = [](const Literal& literal) {
    return std::tuple(literal.form, literal.is_upper, literal.is_strict, literal.value);
  };
  EXPECT_TRUE(std::ranges::equal(packer.unpack(packer.pack(literals)), literals, {}, fields, fields));
}

TEST(Frontier, HoldsAMillionDeepNodesInUnder500Megabytes) {
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  constexpr int kNodes = 1'000'000;
  constexpr int kLiterals = 150;
  const Problem problem = squares(400);
  const Cover cover;
  Standing standing;
  const std::size_t before = mallinfo2().uordblks;
  Frontier frontier(problem, cover, standing);
  Diver::Report report;
  for (int node = 0; node <= 1000; ++node) {
    report.open.push_back({{}, static_cast<double>(node)});
    for (int k = 0; k < kLiterals; ++k) {
      report.open.back().literals.push_back(at_most((node + 5 * k) % 800, 0));
    }
  }
  while (frontier.state().open_nodes < kNodes) {
    frontier.give_back(std::array{frontier.take(standing).value_or(Frontier::Taken())}, report, standing);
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
  void separate(const Point& point, const lp::Problem& /*node*/, std::vector<Cut>& cuts) const override {
    if (point.base[1] > 0.6) cuts.push_back({{{1, -1}}, -0.5});
  }
};

class WrongRule final : public Rule {
  std::unique_ptr<Rule> clone() const override { return std::make_unique<WrongRule>(); }
  Verdict judge(const Point& point, Forms& /*forms*/) override {
    return point.base[1] > 0.6 ? Verdict{Verdict::Kind::objects, {at_most(1, 0.5)}, {}} : Verdict();
  }
};

std::string step_that_loses_the_optimum(const Problem& problem) {
  Settings settings;
  settings.known = {Point::Kind::exact, {0, 1}, {}};
  Forms forms(problem.relaxation, problem.steps);
  try {
    EXPECT_EQ(minimize(problem, forms, {}, settings).value, -2);
  } catch (const PointLost& lost) {
    return lost.what();
  }
  return "none";
}

TEST(Sentinel, NamesTheStepThatLosesTheKnownPoint) {
  Problem problem = squares(1);
  EXPECT_EQ(step_that_loses_the_optimum(problem), "none");
  problem.rules.push_back(std::make_unique<WrongRule>());
  EXPECT_EQ(step_that_loses_the_optimum(problem), "a rule's clause");
  problem.separators.push_back(std::make_unique<WrongCut>());
  EXPECT_EQ(step_that_loses_the_optimum(problem), "a cut");
}

}  // namespace
}  // namespace biperp::search
