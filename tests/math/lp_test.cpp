#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <random>

#include "math/lp/certificate.hpp"
#include "math/lp/milp.hpp"
#include "math/lp/solver.hpp"
#include "math/lp/vector_loops.hpp"
#include "support/generator.hpp"

namespace biperp::lp {
namespace {

class Dice {
 public:
  explicit Dice(int seed) : random_(seed) {}

  int pick(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

  SparseVector row(int columns) {
    SparseVector terms;
    for (int column = 0; column < columns; ++column) {
      terms.push_back({column, pick(0, 2) == 0 ? 0.0 : pick(-3, 3)});
    }
    compress(terms);
    return terms;
  }

  AlignedVector numbers(int size) {
    AlignedVector result(size);
    for (double& number : result) number = pick(-1000, 1000) / 7.0;
    return result;
  }

  /// Degenerate: many rows pass through the origin.
  LinearProgram problem() {
    LinearProgram result;
    for (int columns = pick(1, 30); columns > 0; --columns) {
      const double lower = pick(0, 5) == 0 ? -kInfinity : 0;
      const double upper = pick(0, 1) == 0 ? kInfinity : pick(0, 4);
      result.add_column(lower, upper, pick(-3, 3));
    }
    for (int rows = pick(1, 30); rows > 0; --rows) {
      const double lower = std::min(0, pick(-6, 2));
      const double upper = pick(0, 5) == 0 ? pick(0, 2) : kInfinity;
      result.add_row(row(result.column_count()), lower, upper);
    }
    return result;
  }

 private:
  std::mt19937 random_;
};

/// Makes the same random change to a solver for the same seed: a new level, or a return from one.
void change(Solver& solver, Dice& dice, int& depth) {
  if (depth > 0 && dice.pick(0, 2) == 0) {
    solver.pop();
    --depth;
    return;
  }
  solver.push();
  ++depth;
  const LinearProgram& problem = solver.problem();
  if (dice.pick(0, 4) == 0) {
    solver.set_cost(to_dense(dice.row(problem.column_count()), problem.column_count()));
  }
  const int variable = dice.pick(0, 3) == 0 ? solver.add_row(dice.row(problem.column_count()))
                                            : dice.pick(0, problem.variable_count() - 1);
  const double lower = std::clamp<double>(dice.pick(-1, 1), problem.lower[variable], problem.upper[variable]);
  solver.set_bounds(variable, lower, dice.pick(0, 1) == 0 ? lower : problem.upper[variable]);
}

struct Walk {
  std::vector<LpStatus> statuses;
  std::vector<double> bounds;
  std::int64_t handovers = 0;
};

Walk walk(int seed, const SolveContext& context) {
  Dice dice(seed);
  Solver solver(dice.problem(), context);
  Walk result;
  for (int step = 0, depth = 0; step < 20; ++step) {
    result.statuses.push_back(solver.solve());
    result.bounds.push_back(result.statuses.back() == LpStatus::optimal ? solver.bound() : 0);
    change(solver, dice, depth);
  }
  result.handovers = solver.handovers();
  return result;
}

void expect_same_walk(const Walk& found, const Walk& expected) {
  ASSERT_EQ(found.statuses, expected.statuses);
  ASSERT_EQ(found.handovers, 0);
  for (int step = 0; step < count(found.bounds); ++step) {
    ASSERT_NEAR(found.bounds[step], expected.bounds[step], 1e-7 * (1 + std::abs(expected.bounds[step])));
  }
}

TEST(Engines, AgreeAlongRandomWalksOfChanges) {
  std::map<LpStatus, int> seen;
  std::int64_t highs_handovers = 0;
  const int walks = testing::seeds(150);
  for (int seed = 0; seed < walks && !HasFailure(); ++seed) {
    const Walk expected = walk(seed, {LpEngine::highs, &available_kernels().back(), {}});
    highs_handovers += expected.handovers;
    for (const LpStatus status : expected.statuses) ++seen[status];
    expect_same_walk(walk(seed, {LpEngine::sparse, &available_kernels().back(), {}}), expected);
    for (const Kernels& kernels : available_kernels()) {
      SCOPED_TRACE(std::string(kernels.name) + ", seed " + std::to_string(seed));
      expect_same_walk(walk(seed, {LpEngine::tableau, &kernels, {}}), expected);
      expect_same_walk(walk(seed, {LpEngine::revised, &kernels, {}}), expected);
    }
  }
  // An engine that handed most LPs to another would be compared with itself.
  EXPECT_LE(highs_handovers, walks / 10);
  EXPECT_EQ(seen[LpStatus::failed], 0);
  for (const LpStatus status : {LpStatus::optimal, LpStatus::infeasible, LpStatus::unbounded}) {
    EXPECT_GT(seen[status], testing::quota(100));
  }
}

void expect_tableau_row(const Solver& solver, int column, Dice& dice) {
  const LinearProgram& problem = solver.problem();
  const SparseVector terms = solver.in_nonbasic_terms({{column, 1}});
  const std::vector<int> nonbasic = solver.nonbasic();
  const AlignedVector columns = dice.numbers(problem.column_count());
  double value = 0;
  for (const auto& [variable, coefficient] : terms) {
    EXPECT_TRUE(std::abs(coefficient) < 1e-8 || std::ranges::count(nonbasic, variable) == 1);
    value += coefficient * dot(problem.terms_of(variable), columns);
  }
  EXPECT_NEAR(value, columns[column], 1e-7);
}

TEST(Engines, GiveEachRowOfTheTableau) {
  int rows = 0;
  for (const LpEngine engine : {LpEngine::tableau, LpEngine::revised, LpEngine::sparse, LpEngine::highs}) {
    const SolveContext context{engine, &available_kernels().front(), {}};
    for (int seed = 0; seed < testing::seeds(60) && !HasFailure(); ++seed) {
      Dice dice(seed);
      Solver solver(dice.problem(), context);
      if (solver.solve() != LpStatus::optimal) continue;
      for (int column = 0; column < solver.problem().column_count(); ++column, ++rows) {
        expect_tableau_row(solver, column, dice);
      }
    }
  }
  EXPECT_GT(rows, testing::quota(200));
}

void expect_right_arithmetic(const Kernels& kernels, int length) {
  constexpr int kRows = 5;
  Dice dice(length);
  const AlignedVector before = dice.numbers(kRows * length);
  const AlignedVector pivot_row = dice.numbers(length);
  const AlignedVector factors = dice.numbers(padded(kRows));
  AlignedVector after = before;
  AlignedVector without_norms = before;
  std::vector<double> norms(kRows);
  std::vector<double> products(kRows);
  kernels.rank_one_update(after.data(), kRows, length, factors.data(), pivot_row.data(), norms.data());
  kernels.add_outer_product(without_norms.data(), kRows, length, length, factors.data(), pivot_row.data());
  kernels.multiply(before.data(), kRows, length, length, pivot_row.data(), products.data());
  for (int row = 0; row < kRows; ++row) {
    double norm = 0;
    for (int j = 0; j < length; ++j) {
      const double expected = before[row * length + j] + factors[row] * pivot_row[j];
      EXPECT_NEAR(after[row * length + j], expected, 1e-9);
      EXPECT_NEAR(without_norms[row * length + j], expected, 1e-9);
      norm += expected * expected;
    }
    EXPECT_NEAR(norms[row], norm, 1e-12 * norm);
    EXPECT_NEAR(products[row],
                std::inner_product(pivot_row.begin(), pivot_row.end(), &before[row * length], 0.0), 1e-7);
  }

  AlignedVector sum = pivot_row;
  kernels.add_multiple(sum.data(), 3, before.data(), length);
  kernels.scale(sum.data(), before.data(), length);
  for (int j = 0; j < length; ++j) EXPECT_NEAR(sum[j], (pivot_row[j] + 3 * before[j]) * before[j], 1e-9);
  EXPECT_NEAR(kernels.dot(pivot_row.data(), before.data(), length), products[0], 1e-7);
}

TEST(Kernels, AgreeWithPlainLoops) {
  for (const Kernels& kernels : available_kernels()) {
    SCOPED_TRACE(kernels.name);
    for (const int columns : {1, 9, 100}) expect_right_arithmetic(kernels, padded(columns));
  }
}

// Compiled for no special instructions, so that every processor tests the loops of the widest kernel.
TEST(Kernels, TheWidestLoopsAreRightOnAnyProcessor) {
  using Loops = VectorLoops<8>;
  const Kernels wide{"wide",          Loops::rank_one_update, Loops::add_outer_product,
                     Loops::multiply, Loops::add_multiple,    Loops::scale,
                     Loops::dot};
  for (const int columns : {1, 9, 100}) expect_right_arithmetic(wide, padded(columns));
}

/// min x + 2y,  x + y >= 2,  0 <= x <= 1,  y >= 0.  The optimum is 3, with the multiplier 2.
LinearProgram small_problem() {
  LinearProgram problem;
  problem.add_column(0, 1, 1);
  problem.add_column(0, kInfinity, 2);
  problem.add_row({{0, 1}, {1, 1}}, 2, kInfinity);
  return problem;
}

TEST(Certificates, AWrongMultiplierNeverGivesTooHighABound) {
  const std::vector<double> values{1, 1, 2};
  const auto bound = [&](double multiplier) {
    return Certificate().bound(small_problem(), std::vector{multiplier}, values);
  };
  for (const auto& [multiplier, exact] : {std::pair(2.0, 3.0), {1.0, 2.0}, {-1.0, 0.0}}) {
    EXPECT_LE(bound(multiplier), exact);
    EXPECT_GE(bound(multiplier), exact - 1e-13);
  }
  EXPECT_EQ(bound(2.001), -kInfinity);
}

bool proves_infeasible(const LinearProgram& problem, const std::vector<double>& multipliers) {
  return Certificate().proves_infeasible(problem, multipliers, std::vector<double>(problem.variable_count()));
}

TEST(Certificates, OnlyATrueFarkasRayProvesInfeasibility) {
  LinearProgram problem = small_problem();
  EXPECT_FALSE(proves_infeasible(problem, std::vector{1.0}));
  problem.upper[1] = 1;
  EXPECT_FALSE(proves_infeasible(problem, std::vector{1.0}));
  problem.upper[1] = 0.999;
  EXPECT_TRUE(proves_infeasible(problem, std::vector{1.0}));
  EXPECT_FALSE(proves_infeasible(problem, std::vector{-1.0}));
}

TEST(Certificates, APointIsJudgedByTheRowsAndNotByTheEnginesWord) {
  std::vector<double> right{1, 1, 2};
  std::vector<double> wrong{1, 0.999, 2};
  EXPECT_TRUE(confirm_point(small_problem(), right));
  EXPECT_FALSE(confirm_point(small_problem(), wrong));
}

TEST(Solver, HandsOverWhenTheTableauGoesWrong) {
  Kernels faulty = available_kernels().back();
  faulty.rank_one_update = [](double* /*rows*/, int /*row_count*/, int /*length*/, const double* /*factors*/,
                              const double* /*pivot_row*/, double* /*norms*/) {};
  const SolveContext context{LpEngine::tableau, &faulty, {}};
  LinearProgram problem = small_problem();
  problem.add_row({{0, -1}, {1, 2}}, 2, kInfinity);
  Solver solver(problem, context);
  ASSERT_EQ(solver.solve(), LpStatus::optimal);
  EXPECT_NEAR(solver.bound(), 10.0 / 3, 1e-9);
  EXPECT_EQ(solver.handovers(), 1);
}

TEST(Milp, RespectsSteps) {
  LinearProgram problem = small_problem();
  const std::vector<double> values = solve_milp(problem, {0, 0.75}, {}).value_or(std::vector<double>(2));
  EXPECT_NEAR(values[0], 0.5, 1e-9);
  EXPECT_EQ(values[1], 1.5);
  problem.upper[1] = 1.25;
  EXPECT_FALSE(solve_milp(problem, {0, 0.75}, {}));
}

}  // namespace
}  // namespace biperp::lp
