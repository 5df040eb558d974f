// The reduced-gradient method, against minima that are known in closed form.
#include "math/lp/reduced_gradient.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace biperp::lp {
namespace {

/// The least of  Σ w_j (z_j - a_j)²  on the simplex has  z_j = max(0, a_j - level / w_j),  which bisection
/// finds.
std::vector<double> nearest_on_simplex(const std::vector<double>& targets,
                                       const std::vector<double>& weights) {
  std::vector<double> nearest(targets.size());
  double low = -1e9;
  double high = 1e9;
  for (int halving = 0; halving < 200; ++halving) {
    const double level = (low + high) / 2;
    double sum = 0;
    for (int j = 0; j < count(targets); ++j) {
      sum += nearest[j] = std::max(0.0, targets[j] - level / weights[j]);
    }
    (sum > 1 ? low : high) = level;
  }
  return nearest;
}

TEST(ReducedGradient, ProjectsOnASimplexFromAnInfeasibleStart) {
  for (int seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    const int size = 2 + seed;
    LinearProgram problem;
    std::vector<double> targets;
    std::vector<double> weights;
    std::vector<SparseVector> factors;
    for (int j = 0; j < size; ++j) {
      targets.push_back(static_cast<double>(random() % 100) / 20 / size - 0.1);
      weights.push_back(std::pow(10, random() % 5));
      factors.push_back({{problem.add_column(0, kInfinity, -2 * weights[j] * targets[j]), 1}});
    }
    problem.add_row(to_sparse(std::vector<double>(size, 1)), 1, 1);
    std::vector<CurvatureTerm> curvature;
    curvature.reserve(size);
    for (int j = 0; j < size; ++j) curvature.push_back({weights[j], &factors[j], &factors[j]});

    const PreciseSolution solution = minimize_quadratic(problem, curvature, std::vector<double>(size), {});
    ASSERT_EQ(solution.status, LpStatus::optimal) << seed;
    const std::vector<double> nearest = nearest_on_simplex(targets, weights);
    for (int j = 0; j < size; ++j) EXPECT_NEAR(solution.values[j], nearest[j], 1e-9) << seed;
  }
}

// (x - y)² - x falls without end along x = y, and nowhere else.
TEST(ReducedGradient, FindsTheRayOfASemidefiniteObjective) {
  LinearProgram problem;
  problem.add_column(0, kInfinity, -1);
  problem.add_column(0, kInfinity, 0);
  const SparseVector difference{{0, 1}, {1, -1}};
  const PreciseSolution solution =
      minimize_quadratic(problem, {{1, &difference, &difference}}, std::vector<double>(2), {});
  ASSERT_EQ(solution.status, LpStatus::unbounded);
  EXPECT_GT(solution.ray[0], 0);
  EXPECT_DOUBLE_EQ(solution.ray[0], solution.ray[1]);
}

}  // namespace
}  // namespace biperp::lp
