// A model's rows, its pairs and the search's linear forms are each numbered from 0, so one is easily taken
// for another. Wherever such a number is stored or passed on, it has a type that converts to no other. A
// plain int is a column, or one of an LP's variables, of which the columns are the first.
#pragma once

#include <compare>
#include <cstddef>
#include <vector>

namespace biperp {

/// `Item` only tells the index spaces apart.
template <typename Item>
class TypedIndex {
 public:
  constexpr TypedIndex() = default;
  constexpr explicit TypedIndex(int value) : value_(value) {}

  constexpr int value() const { return value_; }

  constexpr TypedIndex& operator++() {
    ++value_;
    return *this;
  }

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison that the compiler writes.
  friend auto operator<=>(TypedIndex, TypedIndex) = default;

 private:
  int value_ = 0;
};

/// A vector that takes its own kind of index, or a loop's counter, and no other kind.
template <typename Index, typename Value>
class IndexedVector : public std::vector<Value> {
 public:
  using Base = std::vector<Value>;
  using Base::Base;
  using Base::operator[];

  typename Base::reference operator[](Index index) { return Base::operator[](index.value()); }
  typename Base::const_reference operator[](Index index) const { return Base::operator[](index.value()); }

  /// The index that the next item would get.
  Index end_index() const { return Index(static_cast<int>(this->size())); }
};

}  // namespace biperp
