// The vector kernels need arrays that are aligned, and padded to a whole number of vectors.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace biperp::lp {

/// Every length given to a kernel is a multiple of this, the widest vector.
inline constexpr int kPadding = 8;

constexpr int padded(int length) { return (length + kPadding - 1) / kPadding * kPadding; }

/// Keeps vector loads within one cache line.
template <typename T>
struct AlignedAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{kPadding * sizeof(double)};

  AlignedAllocator() = default;
  template <typename Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t size) { return static_cast<T*>(::operator new(size * sizeof(T), kAlignment)); }
  void deallocate(T* pointer, std::size_t /*size*/) { ::operator delete(pointer, kAlignment); }

  /// Growing leaves new numbers unset, as they are about to be overwritten; pass a value to set them.
  template <typename... Value>
  void construct([[maybe_unused]] T* pointer, Value... value) {
    ((*pointer = value), ...);
  }

  friend bool operator==(const AlignedAllocator&, const AlignedAllocator&) = default;
};

using AlignedVector = std::vector<double, AlignedAllocator<double>>;

}  // namespace biperp::lp
