#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "math/util/multiples.hpp"

namespace biperp {
namespace {

/// The same for multiples, unless rounding puts two ratios on either side of a float.
std::uint64_t direction_hash(const SparseVector& vector) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  std::uint64_t hash = 0;
  for (const auto& [index, value] : vector) {
    hash = (hash + index) * kOddMultiplier;
    hash = (hash + std::bit_cast<std::uint32_t>(static_cast<float>(value / vector.front().value))) *
           kOddMultiplier;
  }
  return hash;
}

bool is_multiple(const SparseVector& vector, const SparseVector& base, double factor) {
  return std::isnormal(factor) &&
         std::ranges::equal(vector, base, [factor](const Entry& own, const Entry& other) {
           return own.index == other.index &&
                  std::abs(own.value - factor * other.value) <= tolerance::kRounding * std::abs(own.value);
         });
}

}  // namespace

std::vector<Entry> find_multiples(const std::vector<const SparseVector*>& vectors) {
  std::vector<Entry> found(vectors.size(), {-1, 0});
  std::unordered_map<std::uint64_t, int> first_with;
  for (int index = 0; index < count(vectors); ++index) {
    const SparseVector& vector = *vectors[index];
    if (vector.empty()) continue;
    const auto [first, is_new] = first_with.emplace(direction_hash(vector), index);
    const SparseVector& base = *vectors[first->second];
    const double factor = vector.front().value / base.front().value;
    if (!is_new && is_multiple(vector, base, factor)) found[index] = {first->second, factor};
  }
  return found;
}

}  // namespace biperp
