// What proofs rest on when the data has many orders of magnitude: double-double arithmetic, and tests of
// backward error.
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "math/lcp/basis_certificate.hpp"
#include "math/lp/certificate.hpp"
#include "math/lp/precise_simplex.hpp"
#include "math/lp/solver.hpp"
#include "math/util/double_double.hpp"
#include "support/generator.hpp"

namespace biperp::lp {
namespace {

int whole_between(std::mt19937& random, int least, int most) {
  return least + static_cast<int>(random() % (most - least + 1));
}

SparseVector small_whole_terms(std::mt19937& random, int size) {
  SparseVector terms;
  for (int index = 0; index < size; ++index) {
    if (random() % 2 == 0) terms.push_back({index, 1.0 * whole_between(random, -3, 3)});
  }
  compress(terms);
  return terms;
}

TEST(DoubleDouble, KeepsWhatADoubleLoses) {
  EXPECT_EQ(static_cast<double>(DoubleDouble(1e20) + 3 - 1e20), 3);
  const DoubleDouble odd = 0x1p40 + 1;
  EXPECT_EQ(static_cast<double>(odd * odd - 0x1p80 - 0x1p41), 1);
  EXPECT_LT((DoubleDouble(1) / 3 * 3 - 1).magnitude(), 1e-31);
}

TEST(DoubleDouble, ASumIsZeroOnlyBesideItsTerms) {
  for (const double unit : {0x1p-100, 1.0, 0x1p100}) {
    PreciseSum sum(0.1 * unit);
    sum.add(0.2 * unit);
    sum.add(-0.3 * unit);
    EXPECT_TRUE(sum.value().is_zero());
    sum.add(1e-14 * unit);
    EXPECT_EQ(sum.value().sign(), 1);
  }
}

/// Sparse, with a dominant entry in each column at a shuffled row.
std::vector<SparseVector> regular_columns(std::mt19937& random, int size) {
  std::vector<SparseVector> columns;
  for (int column = 0; column < size; ++column) {
    SparseVector& terms = columns.emplace_back(small_whole_terms(random, size));
    terms.push_back({(column + 3) % size, 4.0 * size});
    compress(terms);
  }
  return columns;
}

SparseLu factors_of(int rows, const std::vector<SparseVector>& columns) {
  std::vector<const SparseVector*> pointers;
  pointers.reserve(columns.size());
  for (const SparseVector& column : columns) pointers.push_back(&column);
  return {rows, pointers};
}

/// The solutions are planted, and their zeros must be exact.
void expect_planted_solutions(std::mt19937& random, const SparseLu& factors,
                              const std::vector<SparseVector>& columns) {
  const int size = count(columns);
  const std::vector<double> planted = to_dense(small_whole_terms(random, size), size);
  SparseVector right;
  PreciseVector products;
  for (int position = 0; position < size; ++position) {
    append(right, columns[factors.column_at()[position]], planted[position]);
    products.emplace_back(dot(columns[factors.column_at()[position]], planted));
  }
  compress(right);
  for (const PreciseVector& solved : {factors.solve(right), factors.solve_transposed(products)}) {
    for (int index = 0; index < size; ++index) {
      EXPECT_LE((solved[index] - planted[index]).magnitude(), 1e-25 * std::abs(planted[index]));
    }
  }
}

TEST(SparseLu, FindsPlantedSolutionsBeforeAndAfterAnUpdate) {
  for (int seed = 0; seed < testing::seeds(50); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const int size = whole_between(random, 1, 25);
    std::vector<SparseVector> columns = regular_columns(random, size);
    SparseLu factors = factors_of(size, columns);
    expect_planted_solutions(random, factors, columns);

    const int position = whole_between(random, 0, size - 1);
    SparseVector& changed = columns[factors.column_at()[position]];
    changed = regular_columns(random, size)[factors.column_at()[position]];
    factors.replace(position, factors.solve(changed));
    expect_planted_solutions(random, factors, columns);
  }
}

TEST(SparseLu, LeavesOutAColumnOnlyIfItDependsOnTheOthers) {
  const auto missing = [](double entry) {
    return std::ranges::count(factors_of(2, {{{0, 0.1}, {1, 1e-20}}, {{0, 0.3}, {1, entry}}}).column_at(),
                              -1);
  };
  EXPECT_EQ(missing(3e-20), 1);
  EXPECT_EQ(missing(3.000000000001e-20), 0);
}

LinearProgram degenerate_lp(std::mt19937& random) {
  LinearProgram problem;
  for (int left = whole_between(random, 1, 15); left > 0; --left) {
    const double lower = random() % 6 == 0 ? -kInfinity : 0;
    const double upper = random() % 2 == 0 ? kInfinity : whole_between(random, 0, 4);
    problem.add_column(lower, upper, whole_between(random, -3, 3));
  }
  for (int left = whole_between(random, 1, 15); left > 0; --left) {
    const double lower = std::min(1, whole_between(random, -6, 1));
    const double upper = random() % 6 == 0 ? whole_between(random, 1, 2) : kInfinity;
    problem.add_row(small_whole_terms(random, problem.column_count()), lower, upper);
  }
  return problem;
}

/// Each variable and row gets a unit from 1e-12 to 1e12, which also rounds the data.
LinearProgram in_wild_units(LinearProgram problem, std::mt19937& random) {
  std::vector<double> units;
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    const double unit = units.emplace_back(std::pow(10.0, whole_between(random, -12, 12)));
    problem.lower[variable] /= unit;
    problem.upper[variable] /= unit;
    if (variable < problem.column_count()) {
      problem.cost[variable] *= unit;
    } else {
      for (Entry& term : problem.rows[variable - problem.column_count()]) {
        term.value *= units[term.index] / unit;
      }
    }
  }
  return problem;
}

TEST(PreciseSimplex, InAnyUnitsAgreesWithHighsInPlainOnes) {
  const SolveContext context{LpEngine::highs, &available_kernels().back(), {}};
  std::map<LpStatus, int> seen;
  for (int seed = 0; seed < testing::seeds(400); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Solver plain(degenerate_lp(random), context);
    const LinearProgram wild = in_wild_units(plain.problem(), random);
    const PreciseSolution solution = solve_precisely(wild, {}, {}, {});
    ASSERT_EQ(solution.status, plain.solve());
    ++seen[solution.status];
    if (solution.status != LpStatus::optimal) continue;
    EXPECT_NEAR(dot(to_sparse(wild.cost), solution.values), plain.bound(), 1e-8);
    EXPECT_NEAR(Certificate().bound(wild, solution.multipliers, solution.values), plain.bound(), 1e-8);
  }
  for (const LpStatus status : {LpStatus::optimal, LpStatus::infeasible, LpStatus::unbounded}) {
    EXPECT_GT(seen[status], testing::quota(20));
  }
}

/// Each bus has a plant, a load of 1, and lines to two others. The plants' costs differ only in their last
/// digits. The columns are outputs, angles and flows.
LinearProgram grid_with_tied_plants(int buses, double cost, std::mt19937& random) {
  LinearProgram problem;
  std::vector<SparseVector> balances(buses);
  for (SparseVector& balance : balances) {
    balance.push_back({problem.add_column(0, 2.3, cost * (1 + 1e-15 * whole_between(random, -3, 3))), 1});
  }
  for (int bus = 0; bus < buses; ++bus) {
    problem.add_column(bus == 0 ? 0 : -kInfinity, bus == 0 ? 0 : kInfinity);
  }
  for (int line = 0; line < 2 * buses; ++line) problem.add_column(-0.7, 0.7);
  for (int line = 0; line < 2 * buses; ++line) {
    const int flow = 2 * buses + line;
    const int from = line / 2;
    const int to = (from + 1 + 3 * (line % 2)) % buses;
    const double susceptance = whole_between(random, 1, 30) / 7.0;
    SparseVector law{{buses + from, -susceptance}, {buses + to, susceptance}, {flow, 1}};
    compress(law);
    problem.add_row(std::move(law), 0, 0);
    balances[from].push_back({flow, -1});
    balances[to].push_back({flow, 1});
  }
  for (SparseVector& balance : balances) problem.add_row(std::move(balance), 1, 1);
  return problem;
}

TEST(PreciseSimplex, EndsWithABoundWhereEveryEdgeIsLevel) {
  constexpr int kBuses = 12;
  const SolveContext context;
  for (int seed = 0; seed < testing::seeds(200); ++seed) {
    std::mt19937 random(seed);
    const LinearProgram problem = grid_with_tied_plants(kBuses, 30.1, random);
    EXPECT_EQ(solve_precisely(problem, {}, {}, {}).status, LpStatus::optimal) << seed;
    Solver solver(problem, context);
    ASSERT_EQ(solver.solve(ProofLevel::precise), LpStatus::optimal) << seed;
    EXPECT_NEAR(solver.bound(), 30.1 * kBuses, 1e-9) << seed;
  }
}

// Two plants that differ by 0.001 in 1e9 share a load. The cost is capped just below its least value.
TEST(PreciseSimplex, MeetsEveryRowToItsLastDigitsWhereANearTieMagnifiesRounding) {
  LinearProgram problem;
  problem.add_column(0, 300.1);
  problem.add_column(0, 500, -1);
  problem.add_row({{0, 1}, {1, 1}}, 300.1, 300.1);

  problem.add_row({{0, 1e9}, {1, 1e9 + 1e-3}}, -kInfinity, 1e9 * 300.1 - 4e-4);
  PreciseSolution solution = solve_precisely(problem, {}, {}, {});
  ASSERT_EQ(solution.status, LpStatus::optimal);
  EXPECT_NEAR(solution.values[0] + solution.values[1], 300.1, 1e-12);

  problem.upper.back() -= 0.1;
  EXPECT_EQ(solve_precisely(problem, {}, {}, {}).status, LpStatus::infeasible);
}

// x - (1 - 1e-10) y <= -1 and y - x <= 0 hold together, but only from y = -1e10 down.
TEST(Certificates, ASmallResidualOnAnUnboundedColumnIsNotIgnored) {
  for (const double unit : {1e-9, 1.0, 1e9}) {
    LinearProgram problem;
    problem.add_column(-kInfinity, kInfinity);
    problem.add_column(-kInfinity, kInfinity);
    problem.add_row({{0, 1}, {1, -(1 - 1e-10) * unit}}, -kInfinity, -1);
    problem.add_row({{0, -1}, {1, unit}}, -kInfinity, 0);
    const std::vector<double> multipliers{-1, -1};
    const std::vector<double> origin(4);
    EXPECT_FALSE(Certificate().proves_infeasible(problem, multipliers, origin));
    const SolveContext context;
    EXPECT_EQ(Solver(problem, context).solve(ProofLevel::precise), LpStatus::optimal);
    problem.rows[0][1].value = -unit;
    EXPECT_TRUE(Certificate().proves_infeasible(problem, multipliers, origin));
  }
}

// x >= y and (1 + 5e-14) y >= x hold at the origin. The residual, times a value of 4e10, is no contradiction.
TEST(Certificates, AnIgnoredResidualAtAHugeValueProvesNothing) {
  for (const double bound : {4e10, kInfinity}) {
    LinearProgram problem;
    problem.add_column(-bound, bound);
    problem.add_column(-bound, bound);
    problem.add_row({{0, 1}, {1, -1}}, 0, kInfinity);
    problem.add_row({{0, -1}, {1, 1 + 5e-14}}, 0, kInfinity);
    const std::vector<double> multipliers{1, 1};
    const std::vector<double> far{-4e10, -4e10, 0, 0};
    EXPECT_FALSE(Certificate().proves_infeasible(problem, multipliers, far));
    EXPECT_LE(Certificate().bound(problem, multipliers, far), 0);
  }
}

// The rows are 2 y0 + y1 - 4 and 1e-9 (y1 - 2), and both are zero at y = (1, 2).
TEST(Certificates, ABasisMustMeetEachRowBesideThatRowsOwnTerms) {
  const lcp::ParametricLcp problem{
      {{{0, 2}, {1, 1}}, {{1, 1e-9}}}, {{-4}, {-2e-9}}, {0, 0}, {kInfinity, kInfinity}};
  BlockMatrix matrix;
  matrix.set_columns(2);
  for (const SparseVector& row : problem.rows) matrix.append_row(row);
  lcp::BasisCertificate certificate(problem, matrix, available_kernels().front());
  EXPECT_TRUE(certificate.holds({{1}, {2}, {}, {}}, 0));
  EXPECT_FALSE(certificate.holds({{1 - 1e-6}, {2 + 2e-6}, {}, {}}, 0));

  // With the first row held at zero, y0 must fall half as fast as y1 rises.
  const std::vector<int> positions{0, -1, -1, 1};
  EXPECT_EQ(certificate.completed({{0, -0.5}, {1, 1}}, 1, positions).back().value, 1e-9);
  EXPECT_THROW(certificate.completed({{0, -0.5 + 1e-9}, {1, 1}}, 1, positions), lcp::Breakdown);
}

}  // namespace
}  // namespace biperp::lp
