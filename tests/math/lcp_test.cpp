#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "math/lcp/solution_set.hpp"

namespace biperp::lcp {
namespace {

using Kind = MatrixClass::Kind;
using Dense = std::vector<std::vector<double>>;

Matrix sparse(const Dense& dense) {
  Matrix matrix;
  for (const std::vector<double>& row : dense) matrix.push_back(to_sparse(row));
  return matrix;
}

/// LL' for an L of this many columns, with each variable in a unit of its own.
Dense gram(int size, int rank, int seed) {
  std::mt19937 random(seed);
  Dense matrix(size, std::vector<double>(size));
  std::vector<double> units(size);
  for (double& unit : units) unit = std::pow(10.0, static_cast<int>(random() % 9) - 4);
  for (int column = 0; column < rank; ++column) {
    std::vector<double> factor = units;
    for (double& entry : factor) entry *= (static_cast<int>(random() % 2001) - 1000) / 700.0;
    for (int k = 0; k < size * size; ++k) matrix[k / size][k % size] += factor[k / size] * factor[k % size];
  }
  return matrix;
}

TEST(Classes, FindTheRankWhateverTheUnits) {
  for (const int rank : {1, 7, 29, 60}) {
    const MatrixClass found = classify(sparse(gram(30, rank, rank)));
    EXPECT_EQ(found.kind, rank < 30 ? Kind::monotone : Kind::definite) << rank;
    EXPECT_EQ(count(found.invariant_rows), std::min(rank, 30));
  }
}

TEST(Classes, ErrOnTheSafeSideNearSingularity) {
  const auto kind = [](double change) { return classify(sparse({{1, 1}, {1, 1 + change}})).kind; };
  EXPECT_EQ(kind(1e-5), Kind::definite);
  EXPECT_EQ(kind(1e-9), Kind::monotone);
  EXPECT_EQ(kind(-1e-15), Kind::monotone);
  EXPECT_EQ(kind(-1e-9), Kind::general);
  EXPECT_EQ(classify(sparse({{0, 1e-12}, {0, 1}})).kind, Kind::general);
}

TEST(Classes, RecognisePMatricesByMinorsAndByDominance) {
  EXPECT_EQ(classify(sparse({{1, 0, 3}, {3, 1, 0}, {0, 3, 1}})).kind, Kind::p_matrix);
  EXPECT_EQ(classify(sparse({{1, 0, -3}, {3, 1, 0}, {0, 3, 1}})).kind, Kind::general);
  Matrix chain{{{0, 1}}};
  for (int row = 1; row < 40; ++row) chain.push_back({{row - 1, -5}, {row, 1}});
  EXPECT_EQ(classify(chain).kind, Kind::p_matrix);
  chain[0].push_back({39, -1});
  EXPECT_EQ(classify(chain).kind, Kind::general);
}

TEST(SolutionSets, FreeEveryVariableThatSomeSolutionMoves) {
  // y0 + y1 = 1 in any mix; y2 ties with them but its function can never leave zero; y3 is priced out.
  const Matrix matrix = sparse({{1, 1, 0, 0}, {1, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 0}});
  const Lcp problem{{{matrix[0], -1}, {matrix[1], -1}, {matrix[2], 0}, {matrix[3], -2}},
                    {0, 0, 0, -kInfinity},
                    {kInfinity, 5, kInfinity, 3}};
  EXPECT_EQ(solution_pattern(problem, classify(matrix), {}),
            (Pattern{State::between, State::between, State::at_lower, State::at_upper}));
}

}  // namespace
}  // namespace biperp::lcp
