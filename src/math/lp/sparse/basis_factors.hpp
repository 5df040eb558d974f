// These are a basis's LU factors with Forrest and Tomlin's updates. A solve takes time in proportion to the
// entries that it touches, and not to the basis's size.
//
// An update moves one row and column of U to the end, under a new step number, and only marks the old step as
// gone. So the factors themselves never change, and copies of a basis share them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "math/lp/sparse/markowitz.hpp"

namespace biperp::lp {

/// A dense vector, with a bit for each place that may not be zero. All of it is zero between uses.
class SparseAccumulator {
 public:
  void grow_to(int size);

  double operator[](int index) const { return values_[index]; }
  void add(int index, double value) {
    values_[index] += value;
    marks_[index / kBits] |= std::uint64_t{1} << (index % kBits);
  }
  void add(std::span<const Entry> terms, double factor) {
    for (const auto& [index, value] : terms) add(index, factor * value);
  }
  void set(int index, double value) {
    values_[index] = 0;
    add(index, value);
  }

  /// These take out each entry in turn, and show `visit` its index and its value if that is beyond `noise`.
  /// It may add to the places that are still to come.
  template <typename Visit>
  void drain_upwards(double noise, Visit visit) {
    for (int word = 0; word < count(marks_); ++word) {
      while (marks_[word] != 0) take(word, __builtin_ctzll(marks_[word]), noise, visit);
    }
  }
  template <typename Visit>
  void drain_downwards(double noise, Visit visit) {
    for (int word = count(marks_) - 1; word >= 0; --word) {
      while (marks_[word] != 0) take(word, kBits - 1 - __builtin_clzll(marks_[word]), noise, visit);
    }
  }

 private:
  static constexpr unsigned kBits = 64;

  template <typename Visit>
  void take(int word, unsigned bit, double noise, Visit& visit) {
    marks_[word] ^= std::uint64_t{1} << bit;
    const int index = static_cast<int>(word * kBits + bit);
    const double value = values_[index];
    values_[index] = 0;
    if (value > noise || value < -noise) visit(index, value);
  }

  std::vector<double> values_;
  std::vector<std::uint64_t> marks_;
};

class BasisFactors {
 public:
  /// The memory that solves work in, and what they leave there for replace().
  struct Workspace {
    SparseAccumulator first;
    SparseAccumulator second;
    SparseVector spike;    ///< The entering column, before U is applied.
    SparseVector row_eta;  ///< The leaving position's row of U⁻¹.
    std::vector<double> dense;
    SparseVector gathered;
    std::array<double, 6> usual_entries{};  ///< In the results of each kind of solve.
    double work = 0;
  };

  /// The columns' numbers are their *positions*. Throws Stopped.
  const LuFactors& factorize(const PackedVectors& columns, Workspace& space);

  /// Replaces a vector by row with B⁻¹ times it, by position. Indices may repeat. Entries up to `noise` are
  /// dropped on the way.
  void solve(SparseVector& vector, Workspace& space, double noise, bool keeps_spike = false) const;

  /// Replaces a vector by position with B⁻ᵀ times it, by row.
  void solve_transposed(SparseVector& vector, Workspace& space, double noise, bool keeps_eta = false) const;

  /// Puts in the column whose spike was kept, at the position whose eta was kept. `pivot` is that column's
  /// solved entry there. Returns false if the factors have lost their accuracy.
  bool replace(int position, double pivot, Workspace& space);

  int updates() const { return spikes_.size(); }

  /// Whether the updates have by now cost the solves as much as new factors would.
  bool is_worn() const;
  std::size_t bytes() const;

 private:
  /// Where results tend to be dense, a pass over all the factors' entries is faster, since it has no
  /// branches.
  bool prefers_dense(double usual_entries) const;
  void solve_dense(SparseVector& vector, Workspace& space, double noise, bool keeps_spike) const;
  void solve_sparse(SparseVector& vector, Workspace& space, double noise, bool keeps_spike) const;
  void solve_transposed_dense(SparseVector& vector, Workspace& space, double noise, bool keeps_eta) const;
  void solve_transposed_sparse(SparseVector& vector, Workspace& space, double noise, bool keeps_eta) const;

  std::shared_ptr<const LuFactors> lu_;
  std::vector<double> inverse_pivots_;  ///< By step. It is 0 for one that is gone.
  std::vector<int> position_at_;        ///< By step.
  std::vector<int> step_of_;            ///< By position.

  PackedVectors
      row_etas_;  ///< These two are by update: the new row in terms of the old ones, and the new column.
  PackedVectors spikes_;
  double update_work_ = 0;
};

}  // namespace biperp::lp
