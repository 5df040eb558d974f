// Every layer uses these sparse vectors and affine functions. A vector is compressed if its indices ascend
// and it has no zeros.
#pragma once

#include <span>
#include <vector>

#include "biperp/expression.hpp"

#include "math/util/tolerances.hpp"

namespace biperp {

template <typename Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

struct Entry {
  int index;
  double value;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison that the compiler writes.
  friend auto operator<=>(const Entry&, const Entry&) = default;
};

using SparseVector = std::vector<Entry>;

struct Affine {
  SparseVector terms;
  double constant = 0;
};

/// Sorts by index and merges repeats. Drops zeros, and sums that cancel to rounding error.
void compress(SparseVector& vector, double cancellation = tolerance::kRounding);

/// Appends factor * source, leaving the merging to compress().
void append(SparseVector& target, const SparseVector& source, double factor = 1);

/// The sum of weight * functions[index]. A coefficient is zero if it cancels to that share of its
/// largest term. The default suits numbers that came out of a factorization.
Affine combine(const std::vector<Affine>& functions, const SparseVector& weights,
               double cancellation = tolerance::kCancellation);

SparseVector scaled(SparseVector vector, double factor);
SparseVector to_sparse(std::span<const double> dense);
std::vector<double> to_dense(const SparseVector& vector, int size);
double largest_magnitude(std::span<const double> dense);
double largest_magnitude(const SparseVector& vector);

/// One entry, or 0. The first needs a compressed vector.
double entry_of(const SparseVector& vector, int index);
double unsorted_entry(const SparseVector& vector, int index);

/// The least dot product with a point of this box.
double least_over(const SparseVector& vector, std::span<const double> lower, std::span<const double> upper);

/// Without the entries that are rounding error beside the largest.
SparseVector without_noise(SparseVector vector);

inline double dot(const SparseVector& vector, std::span<const double> point) {
  double sum = 0;
  for (const auto& [index, value] : vector) sum += value * point[index];
  return sum;
}

inline double evaluate(const Affine& function, std::span<const double> point) {
  return function.constant + dot(function.terms, point);
}

/// The largest |term| of the dot product: the size against which its error is measured.
double largest_term(const SparseVector& vector, std::span<const double> point);

/// The sum of every |term| of the dot product.
double size_of_terms(const SparseVector& vector, std::span<const double> point);

}  // namespace biperp
