#include "math/lcp/matrix_class.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "math/util/stop.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

constexpr int kLargestForMinors = 14;
constexpr int kLargestForDominance = 1000;

/// Scales the rows so that |M_ij| = |M_ji| along a spanning forest. That undoes any change of the rows'
/// units in a matrix whose entries are symmetric or skew in pairs, as a market's are.
Matrix with_balanced_rows(Matrix matrix) {
  std::vector<double> factors(matrix.size(), 0.0);
  for (int root = 0; root < count(matrix); ++root) {
    if (factors[root] != 0) continue;
    factors[root] = 1;
    std::vector<int> reached{root};
    for (int next = 0; next < count(reached); ++next) {
      const int row = reached[next];
      for (const auto& [column, value] : matrix[row]) {
        const double factor = factors[row] * std::abs(value / entry_of(matrix[column], row));
        if (factors[column] != 0 || !std::isnormal(factor)) continue;
        factors[column] = factor;
        reached.push_back(column);
      }
    }
  }
  for (int row = 0; row < count(matrix); ++row) matrix[row] = scaled(matrix[row], factors[row]);
  // What should cancel now differs by the rounding error of a chain of factors.
  for (int row = 0; row < count(matrix); ++row) {
    for (auto& [column, value] : matrix[row]) {
      const double opposite = entry_of(matrix[column], row);
      if (std::abs(value + opposite) <= tolerance::kMonotone * std::abs(value)) value = -opposite;
    }
  }
  return matrix;
}

/// The Schur complement of the first entry, or nothing if a diagonal entry of it is not safely positive.
std::optional<Eigen::MatrixXd> eliminate_first(const Eigen::MatrixXd& matrix) {
  Stop::poll();
  const Eigen::Index rest = matrix.rows() - 1;
  Eigen::MatrixXd complement = matrix.bottomRightCorner(rest, rest);
  complement.noalias() -= matrix.col(0).tail(rest) * (matrix.row(0).tail(rest) / matrix(0, 0));
  const auto margin = tolerance::kDefinite * matrix.diagonal().tail(rest).array().max(1.0);
  if (!(complement.diagonal().array() > margin).all()) return std::nullopt;
  return complement;
}

/// A matrix with a positive diagonal is a P-matrix exactly when it is one both without its first row and
/// column, and with them eliminated (Tsatsomeros and Li, 2000).
bool has_positive_minors(const Eigen::MatrixXd& matrix) {
  const Eigen::Index rest = matrix.rows() - 1;
  if (rest <= 0) return true;
  const std::optional<Eigen::MatrixXd> complement = eliminate_first(matrix);
  return complement && has_positive_minors(*complement) &&
         has_positive_minors(matrix.bottomRightCorner(rest, rest));
}

/// Whether some scaling makes a unit diagonal dominant: then the comparison matrix has positive pivots.
bool is_h_matrix(const Eigen::MatrixXd& matrix) {
  std::optional<Eigen::MatrixXd> comparison = -matrix.cwiseAbs();
  comparison->diagonal().setOnes();
  while (comparison && comparison->rows() > 1) comparison = eliminate_first(*comparison);
  return comparison.has_value();
}

bool is_p_matrix(const Matrix& matrix) {
  const int size = count(matrix);
  if (size > kLargestForDominance) return false;
  Eigen::MatrixXd unit = Eigen::MatrixXd::Zero(size, size);
  for (int row = 0; row < size; ++row) {
    const double diagonal = entry_of(matrix[row], row);
    if (diagonal <= 0) return false;
    for (const auto& [column, value] : matrix[row]) unit(row, column) = value / diagonal;
  }
  return size <= kLargestForMinors ? has_positive_minors(unit) : is_h_matrix(unit);
}

}  // namespace

MatrixClass classify(const Matrix& matrix) {
  using Kind = MatrixClass::Kind;
  std::optional<Semidefinite> factor = factor_symmetric_part(matrix);
  const bool needs_row_scaling = !factor;
  if (needs_row_scaling) factor = factor_symmetric_part(with_balanced_rows(matrix));
  if (factor && factor->is_definite) return {Kind::definite, factor->invariant_rows, needs_row_scaling};
  if (is_p_matrix(matrix)) {
    Matrix identity;
    for (int row = 0; row < count(matrix); ++row) identity.push_back({{row, 1}});
    return {Kind::p_matrix, identity, false};
  }
  if (factor) return {Kind::monotone, factor->invariant_rows, needs_row_scaling};
  return {};
}

std::string describe(const MatrixClass& found) {
  const std::string suffix = found.needs_row_scaling ? " once its rows are rescaled" : "";
  switch (found.kind) {
    case MatrixClass::Kind::definite:
      return "positive definite" + suffix;
    case MatrixClass::Kind::p_matrix:
      return "a P-matrix";
    case MatrixClass::Kind::monotone:
      return "monotone" + suffix;
    case MatrixClass::Kind::general:
      break;
  }
  return "not monotone";
}

}  // namespace biperp::lcp
