// The methods for large sparse matrices, against known ranks and against projected Gauss-Seidel sweeps.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "math/lcp/guess.hpp"
#include "math/lcp/local_pivoter.hpp"
#include "math/lcp/sparse_cholesky.hpp"
#include "math/parametric/sparse_line.hpp"

namespace biperp::lcp {
namespace {

/// The sum of the squares of a stencil at each place along a chain, with each variable in a unit of its own.
Matrix squared_stencil(int size, const std::vector<double>& stencil, double ridge = 0) {
  const auto unit = [](int i) { return std::pow(10.0, i % 5 - 2); };
  Matrix matrix(size);
  for (int first = 0; first + count(stencil) <= size; ++first) {
    for (int i = 0; i < count(stencil); ++i) {
      for (int j = 0; j < count(stencil); ++j) {
        matrix[first + i].push_back({first + j, stencil[i] * stencil[j] * unit(first + i) * unit(first + j)});
      }
    }
  }
  for (int i = 0; i < size; ++i) {
    matrix[i].push_back({i, ridge * unit(i) * unit(i)});
    compress(matrix[i]);
  }
  return matrix;
}

GroupFactor::Kind sparse_kind(const Matrix& matrix) {
  const SymmetricPart part = *SymmetricPart::of(matrix);
  return factor_sparse_group(part, part.groups.front()).kind;
}

TEST(SparseCholesky, TellsALongChainsClassWithoutADenseBlock) {
  EXPECT_EQ(sparse_kind(squared_stencil(20'000, {1, -1}, 1e-5)), GroupFactor::Kind::definite);
  EXPECT_EQ(sparse_kind(squared_stencil(20'000, {1, -1})), GroupFactor::Kind::semidefinite);
  EXPECT_EQ(sparse_kind(squared_stencil(20'000, {1, -1}, -1e-5)), GroupFactor::Kind::indefinite);
}

TEST(SparseCholesky, FindsTheRankAndTheNullSpace) {
  constexpr int kSize = 150;
  // A stencil annuls the powers of each root of its polynomial.
  for (const auto& [stencil, root] : std::vector<std::pair<std::vector<double>, double>>{
           {{1, -1}, 1}, {{1, 1}, -1}, {{1, -2, 1}, 1}, {{1, -2}, 0.5}, {{1, 0.5, -1.5}, 1}}) {
    const std::optional<Semidefinite> factor = factor_symmetric_part(squared_stencil(kSize, stencil));
    ASSERT_TRUE(factor);
    EXPECT_FALSE(factor->is_definite);
    EXPECT_EQ(count(factor->invariant_rows), kSize + 1 - count(stencil));
    std::vector<double> null(kSize);
    for (int i = 0; i < kSize; ++i) null[i] = std::pow(root, i) / std::pow(10.0, i % 5 - 2);
    for (const SparseVector& row : factor->invariant_rows) EXPECT_NEAR(dot(row, null), 0, 1e-9);
  }
}

/// A dominant diagonal, with one row to keep to and an objective. Odd seeds have whole numbers, and so ties.
parametric::ParametricProblem chain_problem(int seed) {
  constexpr int kSize = 600;
  std::mt19937 random(seed);
  const auto number = [&](int least, int most) {
    const double value = std::uniform_real_distribution<double>(least, most)(random);
    return seed % 2 == 0 ? value : std::round(value);
  };
  parametric::ParametricProblem task{{}, {{-kInfinity, 0}}, std::vector(kSize, 1.0)};
  ParametricLcp& problem = task.problem;
  for (int i = 0; i < kSize; ++i) {
    SparseVector& row = problem.rows.emplace_back(SparseVector{{i, number(4, 5)}});
    for (const int other : {i - 1, i + 1, i + 2}) {
      if (other >= 0 && other < kSize) row.push_back({other, number(-1, 1)});
    }
    compress(row);
    problem.offsets.push_back({number(-8, 4), number(-1, 2)});
    problem.lower.push_back(i % 11 == 0 ? -kInfinity : 0);
    problem.upper.push_back(i % 3 == 0 ? kInfinity : number(0, 2) * (i % 50 == 1 ? 0 : 1));
  }
  for (int carried = 0; carried < 2; ++carried) {
    SparseVector& row = problem.rows.emplace_back();
    for (int i = 0; i < kSize; ++i) row.push_back({i, number(-2, 2)});
    compress(row);
    problem.offsets.push_back({0, number(-3, 3)});
  }
  return task;
}

double function_at(const ParametricLcp& problem, int row, const std::vector<double>& y, double parameter) {
  return biperp::dot(problem.rows[row], y) + dot(problem.offsets[row], {1, parameter});
}

std::vector<double> by_sweeps(const ParametricLcp& problem, double parameter) {
  std::vector<double> y(problem.size());
  for (int sweep = 0; sweep < 100; ++sweep) {
    for (int i = 0; i < problem.size(); ++i) {
      y[i] = std::clamp(y[i] - function_at(problem, i, y, parameter) / 5, problem.lower[i], problem.upper[i]);
    }
  }
  return y;
}

void expect_solves(const Pattern& pattern, const ParametricLcp& problem, const std::vector<double>& y,
                   double parameter) {
  for (int i = 0; i < problem.size(); ++i) {
    const double bound = (pattern[i] == State::at_lower ? problem.lower : problem.upper)[i];
    ASSERT_NEAR(pattern[i] == State::between ? function_at(problem, i, y, parameter) : y[i] - bound, 0, 1e-8);
  }
}

TEST(LocalPivots, GuessThePatternOfAChain) {
  for (int seed = 0; seed < 4; ++seed) {
    const ParametricLcp moving = chain_problem(seed).problem;
    Lcp problem{{}, moving.lower, moving.upper};
    for (int i = 0; i < moving.size(); ++i) {
      problem.functions.push_back({moving.rows[i], moving.offsets[i][0]});
    }
    const std::optional<Pattern> pattern = guess_pattern(problem, {});
    ASSERT_TRUE(pattern);
    expect_solves(*pattern, moving, by_sweeps(moving, 0), 0);
  }
}

TEST(LocalPivots, GiveEachFeasibleSolutionARegionWithABoundThatIsTight) {
  int feasible = 0;
  for (int seed = 0; seed < 6; ++seed) {
    const parametric::ParametricProblem task = chain_problem(seed);
    const ParametricLcp& problem = task.problem;
    const auto map = parametric::map_sparse_line(task, {seed < 3 ? -20 : -kInfinity, kInfinity}, seed);
    ASSERT_TRUE(map) << seed;
    for (int step = 0; step < 40; ++step) {
      const double parameter = 1.25 * step - 20;
      const std::vector<double> y = by_sweeps(problem, parameter);
      if (function_at(problem, problem.size(), y, parameter) > 0) continue;
      ++feasible;
      const auto region = std::ranges::find_if(map->regions, [parameter](const parametric::Region& it) {
        return it.box[0][0] <= parameter && parameter <= it.box[0][1];
      });
      ASSERT_NE(region, map->regions.end()) << seed << " at " << parameter;
      expect_solves(map->pattern(region->cell), problem, y, parameter);
      EXPECT_LE(region->bound, function_at(problem, problem.size() + 1, y, parameter));
      const auto cost = [&](double end) {
        return function_at(problem, problem.size() + 1, by_sweeps(problem, end), end);
      };
      const auto [from, to] = region->box[0];
      if (std::isfinite(to - from)) {
        EXPECT_GE(region->bound, std::min(cost(from), cost(to)) - 1e-5);
      }
    }
  }
  EXPECT_GT(feasible, 40);
}

TEST(LocalPivots, SuitAChainButNotAMarketWithOneTotal) {
  constexpr int kSize = 600;
  ParametricLcp problem{squared_stencil(kSize, {1, -1}, 1), std::vector<ParametricValue>(kSize),
                        std::vector(kSize, 0.0), std::vector(kSize, 1.0)};
  EXPECT_TRUE(suits_local_pivots(problem));
  problem.rows.front() = to_sparse(std::vector(kSize, 1.0));
  EXPECT_FALSE(suits_local_pivots(problem));
}

}  // namespace
}  // namespace biperp::lcp
