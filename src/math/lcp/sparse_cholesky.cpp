#include "math/lcp/sparse_cholesky.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "math/util/stop.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

using SparseBlock = Eigen::SparseMatrix<double>;

constexpr int kSmallestSparseGroup = 100;

/// A sparse factorization pays if it takes this share of the dense one's operations.
constexpr double kSparseShare = 0.05;

/// It cannot be interrupted, so it may take only about a second, unless a dense block would fill the memory.
constexpr double kMostSparseOperations = 2e9;
constexpr int kLargestDenseGroup = 10'000;

/// With ε on the diagonal, a dependent column's pivot is ε times the squared length of its null vector.
constexpr double kDependentPivot = 1e-6;

/// Eigen's LDL', in the order of approximate minimum degree.
class ShiftedFactors : public Eigen::SimplicialLDLT<SparseBlock> {
 public:
  /// The block must outlive it.
  explicit ShiftedFactors(const SparseBlock& block) : block_(block) { analyzePattern(block); }

  double operations() const { return m_nonZerosPerCol.cast<double>().squaredNorm(); }

  /// Factors the block plus this multiple of the identity, and returns whether that is positive definite.
  bool is_definite_with(double shift) {
    Stop::poll((sizeof(double) + sizeof(int)) * m_nonZerosPerCol.cast<double>().sum());
    setShift(shift);
    factorize(block_);
    return info() == Eigen::Success && vectorD().allFinite() && vectorD().minCoeff() > 0;
  }

 private:
  const SparseBlock& block_;
};

SparseBlock unit_block(const SymmetricPart& part, const std::vector<int>& group) {
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < count(group); ++i) {
    for (const auto& [column, value] : part.rows[group[i]]) {
      entries.emplace_back(i, std::ranges::lower_bound(group, column) - group.begin(),
                           value / part.roots[group[i]] / part.roots[column]);
    }
  }
  SparseBlock block(count(group), count(group));
  block.setFromTriplets(entries.begin(), entries.end());
  return block;
}

/// These columns of the identity.
SparseBlock selection(const std::vector<int>& columns, Eigen::Index size) {
  SparseBlock chosen(size, count(columns));
  chosen.reserve(Eigen::VectorXi::Ones(count(columns)));
  for (int k = 0; k < count(columns); ++k) chosen.insert(columns[k], k) = 1;
  return chosen;
}

GroupFactor factor_without(const SparseBlock& unit, const std::vector<int>& independent,
                           const std::vector<int>& dependent) {
  const SparseBlock kept = selection(independent, unit.rows());
  const SparseBlock rest = selection(dependent, unit.rows());
  const SparseBlock core = kept.transpose() * unit * kept;
  ShiftedFactors factors(core);
  if (!factors.is_definite_with(-tolerance::kMonotone) || !factors.is_definite_with(0)) return {};

  SparseBlock identity(core.rows(), core.cols());
  identity.setIdentity();
  const SparseBlock strict = factors.matrixL().nestedExpression().triangularView<Eigen::StrictlyLower>();
  const SparseBlock lower = (strict + identity) * factors.vectorD().cwiseSqrt().asDiagonal();
  const SparseBlock ordered = kept * factors.permutationPinv();
  SparseBlock solved = ordered.transpose() * unit * rest;
  if (!dependent.empty()) lower.triangularView<Eigen::Lower>().solveInPlace(solved);
  const SparseBlock transposed = ordered * lower + rest * SparseBlock(solved.transpose());

  SparseBlock residual = unit - transposed * SparseBlock(transposed.transpose());
  residual.makeCompressed();
  if (!(residual.coeffs().abs() <= tolerance::kMonotone).all()) return {};
  GroupFactor result{GroupFactor::Kind::semidefinite, Matrix(independent.size())};
  for (int row = 0; row < count(independent); ++row) {
    for (SparseBlock::InnerIterator entry(transposed, row); entry; ++entry) {
      result.rows[row].push_back({entry.index(), entry.value()});
    }
    compress(result.rows[row]);
  }
  return result;
}

}  // namespace

GroupFactor factor_sparse_group(const SymmetricPart& part, const std::vector<int>& group) {
  const double size = count(group);
  double entries = 0;
  for (const int row : group) entries += count(part.rows[row]);
  if (size < kSmallestSparseGroup || entries > 2 * kSparseShare * size * size) return {};
  const SparseBlock unit = unit_block(part, group);
  ShiftedFactors factors(unit);
  if (factors.operations() > kSparseShare * size * size * size / 3 ||
      (factors.operations() > kMostSparseOperations && size <= kLargestDenseGroup)) {
    return {};
  }
  if (factors.is_definite_with(-tolerance::kDefinite)) return {GroupFactor::Kind::definite};
  if (!factors.is_definite_with(tolerance::kBackward)) {
    // Entries of up to kMonotone move no eigenvalue by more than this.
    if (factors.is_definite_with(size * tolerance::kMonotone)) return {};
    return {GroupFactor::Kind::indefinite};
  }
  std::vector<int> independent;
  std::vector<int> dependent;
  const Eigen::VectorXd pivots = factors.permutationPinv() * factors.vectorD();
  for (int i = 0; i < count(group); ++i) (pivots[i] > kDependentPivot ? independent : dependent).push_back(i);
  return factor_without(unit, independent, dependent);
}

}  // namespace biperp::lcp
