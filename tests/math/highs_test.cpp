// What we rely on in HiGHS.
#include "math/lp/highs_handle.hpp"
#include "math/lp/milp.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

/// Maximise x, an integer, with  2 x + coefficient * y <= 7.
lp::LinearProgram knapsack(double coefficient, double upper = 1) {
  lp::LinearProgram problem;
  problem.add_column(0, kInfinity, -1);
  problem.add_column(-upper, upper);
  problem.add_row({{0, 2}, {1, coefficient}}, -kInfinity, 7);
  return problem;
}

TEST(Highs, IsNotBelievedOnAProblemThatItHasDroppedAnEntryOf) {
  EXPECT_EQ(lp::solve_milp(knapsack(0.5), {1, 0}, {}).value_or(std::vector{0.0}).front(), 3);
  EXPECT_FALSE(lp::solve_milp(knapsack(1e-13, 1e14), {1, 0}, {}));
}

TEST(Highs, TakesNoFiniteBoundForInfinity) {
  lp::LinearProgram problem;
  problem.add_column(0, 1e25, -1);
  problem.add_row({{0, 1}}, 0, kInfinity);
  SolveContext context;
  context.engine = LpEngine::highs;
  lp::Solver solver(problem, context);
  EXPECT_EQ(solver.solve(lp::ProofLevel::point), lp::LpStatus::optimal);
  EXPECT_NEAR(solver.bound(), -1e25, 1e11);
}

TEST(Highs, RunsBesideACallersOwnWithMoreThreads) {
  const Stop stop;
  Highs_resetGlobalScheduler(1);
  const lp::HighsHandle callers = lp::make_highs(knapsack(0.5), stop);
  Highs_setIntOptionValue(callers.get(), "threads", 3);
  ASSERT_EQ(Highs_run(callers.get()), kHighsStatusOk);
  EXPECT_EQ(lp::solve_milp(knapsack(0.5), {1, 0}, stop).value_or(std::vector{0.0}).front(), 3);
}

}  // namespace
}  // namespace biperp::testing
