#include "math/lcp/basis_certificate.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

/// The share of its terms that a row may miss by. The values have been through many pivots.
constexpr double kRowError = 10 * tolerance::kBackward;
/// The same for a bound on every residual at once, which is far above most of them.
constexpr double kSummedRowError = 100 * kRowError;

}  // namespace

BasisCertificate::BasisCertificate(const ParametricLcp& problem, const lp::BlockMatrix& matrix,
                                   const lp::Kernels& kernels)
    : problem_(problem), matrix_(matrix), kernels_(kernels), norms_(problem.size(), 1) {
  for (const SparseVector& row : problem.rows) {
    double& norm = norms_.emplace_back();
    for (const Entry& term : row) norm += std::abs(term.value);
  }
}

bool BasisCertificate::holds(const std::vector<ParametricValue>& values, int coefficient) {
  const int rows = count(problem_.rows);
  chosen_.clear();
  factors_.clear();
  for (int column = 0; column < problem_.size(); ++column) {
    if (values[column][coefficient] == 0) continue;
    chosen_.push_back(column);
    factors_.push_back(values[column][coefficient]);
  }
  errors_[coefficient] = kRowError * largest_magnitude(factors_);
  residuals_.assign(lp::padded(rows), 0.0);
  kernels_.add_blocks(residuals_.data(), &matrix_.column(0), chosen_.data(), factors_.data(), count(chosen_));

  for (int row = 0; row < rows; ++row) {
    residuals_[row] += problem_.offsets[row][coefficient] - values[problem_.size() + row][coefficient];
  }
  ParametricValue alone{};
  alone[coefficient] = 1;
  measure(values, alone);
  for (int row = 0; row < rows; ++row) {
    if (!has_terms_of(std::abs(residuals_[row]) / kRowError, row, alone)) return false;
  }
  return true;
}

bool BasisCertificate::tolerates(double residual, const std::vector<ParametricValue>& values,
                                 const ParametricValue& reach) {
  measure(values, reach);
  for (int row = 0; row < count(problem_.rows); ++row) {
    if (!has_terms_of(residual / kSummedRowError, row, reach)) return false;
  }
  errors_ = {};
  for (int column = 0; column < problem_.size(); ++column) {
#pragma GCC unroll 4
    for (int k = 0; k < count(errors_); ++k) {
      errors_[k] = std::max(errors_[k], kRowError * std::abs(values[column][k]));
    }
  }
  return true;
}

void BasisCertificate::measure(const std::vector<ParametricValue>& values, const ParametricValue& reach) {
  magnitudes_.resize(values.size());
  for (int variable = 0; variable < count(values); ++variable) {
    magnitudes_[variable] = terms_at(values[variable], reach);
  }
}

// The first few terms tend to be enough.
bool BasisCertificate::has_terms_of(double size, int row, const ParametricValue& reach) const {
  size -= terms_at(problem_.offsets[row], reach) + magnitudes_[problem_.size() + row];
  for (auto term = problem_.rows[row].begin(); size > 0 && term != problem_.rows[row].end(); ++term) {
    size -= std::abs(term->value) * magnitudes_[term->index];
  }
  return size <= 0;
}

double BasisCertificate::row_margin(int row, const std::vector<int>& positions,
                                    const ParametricValue& place) const {
  double norm = 0;
  for (const auto& [column, entry] : problem_.rows[row]) norm += positions[column] >= 0 ? std::abs(entry) : 0;
  return norm * terms_at(errors_, place);
}

SparseVector BasisCertificate::completed(SparseVector rates, int variable,
                                         const std::vector<int>& positions) {
  const int rows = count(problem_.rows);
  residuals_.assign(lp::padded(rows), 0.0);
  sizes_.assign(residuals_.size(), 0.0);
  if (variable >= problem_.size()) residuals_[variable - problem_.size()] = -1;
  for (const auto& [column, rate] : rates) {
    const lp::BlockVector& entries = matrix_.column(column);
    for (int at = 0; at < count(entries.values); ++at) {
      const int row = entries.starts[at / lp::kBlock] + at % lp::kBlock;
      residuals_[row] += rate * entries.values[at];
      sizes_[row] += std::abs(rate * entries.values[at]);
    }
  }
  for (int row = 0; row < rows; ++row) {
    if (std::abs(residuals_[row]) <= tolerance::kCancellation * sizes_[row]) continue;
    if (positions[problem_.size() + row] < 0) throw Breakdown();
    rates.push_back({problem_.size() + row, residuals_[row]});
  }
  return rates;
}

}  // namespace biperp::lcp
