// A cut leaves the LP when its dive ends. The CutPool keeps those that hold everywhere, so that a later node
// can have them again without separating. Each thread has its own.
#pragma once

#include <deque>
#include <vector>

#include "search/separator.hpp"

namespace biperp::search {

class CutPool {
 public:
  /// A cut is dropped once this many calls of separate() in a row have passed it over.
  static constexpr int kLifetime = 20;

  /// Beyond this many coefficients in all, the oldest cuts are dropped. That bounds the work of a call.
  static constexpr int kMostCoefficients = 200'000;

  static constexpr int kMostCutsPerCall = 8;

  int size() const { return count(entries_); }

  void add(Cut cut);

  /// The cuts that the values break furthest, by Euclidean distance. All the others age.
  std::vector<Cut> separate(const std::vector<double>& values);

 private:
  struct PooledCut {
    Cut cut;
    double norm;
    int age = 0;
  };

  std::deque<PooledCut> entries_;
  int coefficients_ = 0;
};

}  // namespace biperp::search
