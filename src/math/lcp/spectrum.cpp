#include "math/lcp/spectrum.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

/// The decomposition cannot be interrupted. At this size it takes a fraction of a second.
constexpr int kLargestGroup = 500;

/// Beside a unit diagonal, an eigenvalue that is smaller in size is taken for the data's rounding.
constexpr double kSlight = 1e-5;

}  // namespace

std::optional<Spectrum> spectrum_of(const Matrix& matrix) {
  const std::optional<SymmetricPart> part = SymmetricPart::of(matrix);
  if (!part) return std::nullopt;
  Spectrum spectrum;
  for (const std::vector<int>& group : part->groups) {
    const int size = count(group);
    if (size > kLargestGroup) return std::nullopt;
    Eigen::MatrixXd unit(size, size);
    part->fill(group, unit.data());
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(unit);
    const double least = solver.eigenvalues()[0];
    if (solver.info() != Eigen::Success || !(least > -kSlight)) return std::nullopt;

    for (int k = size - 1; k >= 0 && solver.eigenvalues()[k] > kSlight; --k) {
      // A little less, so that the decomposition's rounding errors cannot make the squares too large.
      const double length = std::sqrt((solver.eigenvalues()[k] - tolerance::kBackward * size) / 2);
      SparseVector& factor = spectrum.factors.emplace_back();
      for (int i = 0; i < size; ++i) {
        factor.push_back({group[i], length * solver.eigenvectors()(i, k) * part->roots[group[i]]});
      }
    }
    if (least >= -tolerance::kRounding * size * solver.eigenvalues()[size - 1]) continue;
    for (const int column : group) {
      spectrum.deficits.push_back({column, -least * std::pow(part->roots[column], 2)});
    }
  }
  return spectrum;
}

}  // namespace biperp::lcp
