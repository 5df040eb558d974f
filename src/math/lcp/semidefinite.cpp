#include "math/lcp/semidefinite.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "math/lcp/sparse_cholesky.hpp"
#include "math/util/partition.hpp"
#include "math/util/stop.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

/// Cholesky with diagonal pivoting, which stops once the rest is rounding error (Higham, 1990). Eigen's
/// LDLT pivots on the original diagonal, so it does not reveal the rank.
std::optional<std::vector<Eigen::VectorXd>> pivoted_cholesky(Eigen::MatrixXd rest) {
  std::vector<Eigen::VectorXd> rows;
  Eigen::Index pivot = 0;
  while (rest.diagonal().maxCoeff(&pivot) > tolerance::kMonotone) {
    Stop::poll();
    const Eigen::VectorXd row = rest.col(pivot) / std::sqrt(rest(pivot, pivot));
    rest.noalias() -= row * row.transpose();
    rest.row(pivot).setZero();
    rest.col(pivot).setZero();
    rows.push_back(row);
  }
  if (!(rest.cwiseAbs().maxCoeff<Eigen::PropagateNaN>() <= tolerance::kMonotone)) return std::nullopt;
  return rows;
}

/// Cholesky by blocks, between which the clock is read. It spoils the matrix.
bool is_positive_definite(Eigen::MatrixXd& matrix) {
  constexpr Eigen::Index kBlock = 64;
  for (Eigen::Index rest = matrix.rows(); rest > 0;) {
    Stop::poll();
    auto corner = matrix.bottomRightCorner(rest, rest);
    const Eigen::Index size = std::min(kBlock, rest);
    rest -= size;
    const Eigen::LLT<Eigen::MatrixXd> block(corner.topLeftCorner(size, size));
    if (block.info() != Eigen::Success || !block.matrixLLT().diagonal().allFinite()) return false;
    if (rest == 0) break;
    const Eigen::MatrixXd panel = block.matrixL().solve(corner.bottomLeftCorner(rest, size).transpose());
    corner.bottomRightCorner(rest, rest).selfadjointView<Eigen::Lower>().rankUpdate(panel.transpose(), -1);
  }
  return true;
}

GroupFactor factor_dense_group(const SymmetricPart& part, const std::vector<int>& group) {
  const int size = count(group);
  Stop::poll(static_cast<double>(sizeof(double)) * size * size);
  Eigen::MatrixXd unit(size, size);
  part.fill(group, unit.data());
  unit.diagonal().array() -= tolerance::kDefinite;
  if (is_positive_definite(unit)) return {GroupFactor::Kind::definite};

  part.fill(group, unit.data());
  const auto rows = pivoted_cholesky(std::move(unit));
  if (!rows) return {GroupFactor::Kind::indefinite};
  GroupFactor factor{GroupFactor::Kind::semidefinite};
  for (const Eigen::VectorXd& row : *rows) factor.rows.push_back(to_sparse(std::span(row.data(), size)));
  return factor;
}

/// Adds the rows for one connected group of S, or returns false.
bool factor_group(const SymmetricPart& part, const std::vector<int>& group, Semidefinite& result) {
  GroupFactor factor = factor_sparse_group(part, group);
  if (factor.kind == GroupFactor::Kind::undecided) factor = factor_dense_group(part, group);
  if (factor.kind == GroupFactor::Kind::indefinite) return false;
  if (factor.kind == GroupFactor::Kind::definite) {
    for (const int column : group) result.invariant_rows.push_back({{column, 1}});
    return true;
  }

  result.is_definite = false;
  for (const SparseVector& row : factor.rows) {
    // Rounding error grows as the row's pivot shrinks.
    const double noise = tolerance::kRounding * count(group) / largest_magnitude(row);
    SparseVector& terms = result.invariant_rows.emplace_back();
    for (const auto& [i, value] : row) {
      if (std::abs(value) > noise) terms.push_back({group[i], value * part.roots[group[i]]});
    }
  }
  return true;
}

}  // namespace

std::optional<SymmetricPart> SymmetricPart::of(const Matrix& matrix) {
  SymmetricPart part{matrix, std::vector<double>(matrix.size()), {}};
  for (int row = 0; row < count(matrix); ++row) {
    for (const auto& [column, value] : matrix[row]) part.rows[column].push_back({row, value});
  }
  Partition partition(count(matrix));
  for (int row = 0; row < count(matrix); ++row) {
    compress(part.rows[row]);
    for (const auto& [column, value] : part.rows[row]) {
      if (column == row && value > 0) part.roots[row] = std::sqrt(value);
      partition.join(row, column);
    }
    if (part.roots[row] == 0 && !part.rows[row].empty()) return std::nullopt;
  }
  part.groups = partition.groups();
  std::erase_if(part.groups,
                [&part](const std::vector<int>& group) { return part.roots[group.front()] == 0; });
  return part;
}

void SymmetricPart::fill(const std::vector<int>& group, double* block) const {
  Eigen::Map<Eigen::MatrixXd> unit(block, count(group), count(group));
  for (int i = 0; i < count(group); ++i) {
    Stop::poll();
    unit.col(i).setZero();
  }
  for (int i = 0; i < count(group); ++i) {
    for (const auto& [column, value] : rows[group[i]]) {
      unit(i, std::ranges::lower_bound(group, column) - group.begin()) =
          value / roots[group[i]] / roots[column];
    }
  }
}

std::optional<Semidefinite> factor_symmetric_part(const Matrix& matrix) {
  const std::optional<SymmetricPart> part = SymmetricPart::of(matrix);
  if (!part) return std::nullopt;
  Semidefinite result{{}, std::ranges::count(part->roots, 0.0) == 0};
  for (const std::vector<int>& group : part->groups) {
    if (!factor_group(*part, group, result)) return std::nullopt;
  }
  return result;
}

}  // namespace biperp::lcp
