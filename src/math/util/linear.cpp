#include "math/util/linear.hpp"

#include <algorithm>
#include <cmath>

namespace biperp {

void compress(SparseVector& vector, double cancellation) {
  std::ranges::stable_sort(vector, {}, &Entry::index);
  auto kept = vector.begin();
  for (auto next = vector.begin(); next != vector.end();) {
    Entry sum{next->index, 0};
    double largest = 0;
    for (; next != vector.end() && next->index == sum.index; ++next) {
      sum.value += next->value;
      largest = std::max(largest, std::abs(next->value));
    }
    const bool cancels = std::isfinite(sum.value) && std::abs(sum.value) <= cancellation * largest;
    if (!cancels) *kept++ = sum;
  }
  vector.erase(kept, vector.end());
}

void append(SparseVector& target, const SparseVector& source, double factor) {
  for (const auto& [index, value] : source) target.push_back({index, factor * value});
}

Affine combine(const std::vector<Affine>& functions, const SparseVector& weights, double cancellation) {
  Affine sum;
  double largest = 0;
  for (const auto& [index, weight] : weights) {
    append(sum.terms, functions[index].terms, weight);
    sum.constant += weight * functions[index].constant;
    largest = std::max(largest, std::abs(weight * functions[index].constant));
  }
  if (std::abs(sum.constant) <= tolerance::kRounding * largest) sum.constant = 0;
  compress(sum.terms, cancellation);
  return sum;
}

SparseVector scaled(SparseVector vector, double factor) {
  for (Entry& entry : vector) entry.value *= factor;
  return vector;
}

SparseVector to_sparse(std::span<const double> dense) {
  SparseVector vector;
  for (int index = 0; index < count(dense); ++index) {
    if (dense[index] != 0) vector.push_back({index, dense[index]});
  }
  return vector;
}

std::vector<double> to_dense(const SparseVector& vector, int size) {
  std::vector<double> dense(size);
  for (const auto& [index, value] : vector) dense[index] += value;
  return dense;
}

double largest_magnitude(std::span<const double> dense) {
  double largest = 0;
  for (const double value : dense) largest = std::max(largest, std::abs(value));
  return largest;
}

double largest_magnitude(const SparseVector& vector) {
  double largest = 0;
  for (const Entry& entry : vector) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

double entry_of(const SparseVector& vector, int index) {
  const auto found = std::ranges::lower_bound(vector, index, {}, &Entry::index);
  return found != vector.end() && found->index == index ? found->value : 0;
}

double unsorted_entry(const SparseVector& vector, int index) {
  const auto found = std::ranges::find(vector, index, &Entry::index);
  return found == vector.end() ? 0 : found->value;
}

double least_over(const SparseVector& vector, std::span<const double> lower, std::span<const double> upper) {
  double least = 0;
  for (const auto& [index, value] : vector) least += value * (value > 0 ? lower : upper)[index];
  return least;
}

SparseVector without_noise(SparseVector vector) {
  const double noise = tolerance::kNoise * largest_magnitude(vector);
  std::erase_if(vector, [noise](const Entry& entry) { return std::abs(entry.value) <= noise; });
  return vector;
}

double size_of_terms(const SparseVector& vector, std::span<const double> point) {
  double size = 0;
  for (const auto& [index, value] : vector) size += std::abs(value * point[index]);
  return size;
}

double largest_term(const SparseVector& vector, std::span<const double> point) {
  double largest = 0;
  for (const auto& [index, value] : vector) largest = std::max(largest, std::abs(value * point[index]));
  return largest;
}

}  // namespace biperp
