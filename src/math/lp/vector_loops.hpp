// These kernels are written once for any vector width. Each is inlined into a function that is compiled for
// one instruction set (kernels.cpp), which is what turns a Vector into that set's registers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "math/lp/kernels.hpp"

namespace biperp::lp {

template <int Lanes>
struct VectorOf {
  using Type [[gnu::vector_size(Lanes * sizeof(double)), gnu::aligned(8), gnu::may_alias]] = double;
};

template <int Lanes>
struct VectorLoops {
  using Vector = typename VectorOf<Lanes>::Type;

  [[gnu::always_inline]] static void rank_one_update(double* rows, int row_count, int length,
                                                     const double* factors, const double* pivot_row,
                                                     double* norms) {
    for (int row = 0; row < row_count; ++row) {
      const double factor = factors[row];
      if (factor == 0) continue;
      double* entries = rows + static_cast<std::ptrdiff_t>(row) * length;
      Vector squares[kUnroll] = {};
      for (int start = 0; start < length; start += kPadding) {
#pragma GCC unroll 4
        for (int part = 0; part < kUnroll; ++part) {
          const int at = start + part * Lanes;
          const Vector updated = load(entries + at) + factor * load(pivot_row + at);
          store(entries + at, updated);
          squares[part] += updated * updated;
        }
      }
      norms[row] = total(squares);
    }
  }

  [[gnu::always_inline]] static void add_multiple(double* target, double factor, const double* source,
                                                  int length) {
    for (int start = 0; start < length; start += kPadding) {
#pragma GCC unroll 4
      for (int part = 0; part < kUnroll; ++part) {
        const int at = start + part * Lanes;
        store(target + at, load(target + at) + factor * load(source + at));
      }
    }
  }

  [[gnu::always_inline]] static void add_outer_product(double* rows, int row_count, int stride, int length,
                                                       const double* factors, const double* pivot_row) {
    for (int row = 0; row < row_count; ++row) {
      if (factors[row] == 0) continue;
      add_multiple(rows + static_cast<std::ptrdiff_t>(row) * stride, factors[row], pivot_row, length);
    }
  }

  [[gnu::always_inline]] static void multiply(const double* rows, int row_count, int stride, int length,
                                              const double* vector, double* result) {
    for (int row = 0; row < row_count; ++row) {
      result[row] = dot(rows + static_cast<std::ptrdiff_t>(row) * stride, vector, length);
    }
  }

  [[gnu::always_inline]] static void scale(double* target, const double* factors, int length) {
    for (int at = 0; at < length; at += Lanes) store(target + at, load(target + at) * load(factors + at));
  }

  [[gnu::always_inline]] static void update_norms(double* norms, const double* column, const double* products,
                                                  double inverse, double norm, int length) {
    for (int at = 0; at < length; at += Lanes) {
      const Vector ratio = load(column + at) * inverse;
      const Vector updated = load(norms + at) + ratio * (ratio * norm - 2 * load(products + at));
      store(norms + at, updated > 0 ? updated : 0);
    }
  }

  // Where four vectors are all dense they are added together, which saves three passes over the target. Each
  // entry's additions keep their order, so the result is the same.
  [[gnu::always_inline]] static void add_blocks(double* target, const BlockVector* vectors, const int* chosen,
                                                const double* factors, int count) {
    const BlockVector* group[kFused];
    double weights[kFused];
    int size = 0;
    for (int k = 0; k < count; ++k) {
      if (factors[k] == 0) continue;
      group[size] = &vectors[chosen[k]];
      weights[size++] = factors[k];
      if (size < kFused) continue;
      const int dense = add_dense_blocks(target, group, weights);
      for (int member = 0; member < kFused; ++member) {
        add_blocks_from(dense, target, *group[member], weights[member]);
      }
      size = 0;
    }
    for (int member = 0; member < size; ++member) add_blocks_from(0, target, *group[member], weights[member]);
  }

  [[gnu::always_inline]] static double dot(const double* first, const double* second, int length) {
    Vector sums[kUnroll] = {};
    for (int start = 0; start < length; start += kPadding) {
#pragma GCC unroll 4
      for (int part = 0; part < kUnroll; ++part) {
        const int at = start + part * Lanes;
        sums[part] += load(first + at) * load(second + at);
      }
    }
    return total(sums);
  }

 private:
  static constexpr int kUnroll = kPadding / Lanes;

  static constexpr int kFused = 4;

  [[gnu::always_inline]] static void add_blocks_from(int first, double* target, const BlockVector& vector,
                                                     double factor) {
    const double* values = vector.values.data() + first * kBlock;
    for (const int start : std::span(vector.starts).subspan(first)) {
      for (int at = 0; at < kBlock; at += Lanes) {
        store(target + start + at, load(target + start + at) + factor * load(values + at));
      }
      values += kBlock;
    }
  }

  /// Returns how many blocks of each vector it added.
  [[gnu::always_inline]] static int add_dense_blocks(double* target,
                                                     const BlockVector* const (&group)[kFused],
                                                     const double (&weights)[kFused]) {
    const int blocks = std::min(std::min(group[0]->dense_blocks, group[1]->dense_blocks),
                                std::min(group[2]->dense_blocks, group[3]->dense_blocks));
    const double* first = group[0]->values.data();
    const double* second = group[1]->values.data();
    const double* third = group[2]->values.data();
    const double* fourth = group[3]->values.data();
    const auto [a, b, c, d] = weights;
    for (int at = 0; at < blocks * kBlock; at += Lanes) {
      store(target + at, load(target + at) + a * load(first + at) + b * load(second + at) +
                             c * load(third + at) + d * load(fourth + at));
    }
    return blocks;
  }

  [[gnu::always_inline]] static const Vector& load(const double* address) {
    return *reinterpret_cast<const Vector*>(address);
  }

  [[gnu::always_inline]] static void store(double* address, const Vector& vector) {
    *reinterpret_cast<Vector*>(address) = vector;
  }

  [[gnu::always_inline]] static double total(const Vector (&parts)[kUnroll]) {
    Vector sum = parts[0];
    for (int part = 1; part < kUnroll; ++part) sum += parts[part];
    double even = 0;
    double odd = 0;
    for (int lane = 0; lane < Lanes; lane += 2) {
      even += sum[lane];
      odd += sum[lane + 1];
    }
    return even + odd;
  }
};

}  // namespace biperp::lp
