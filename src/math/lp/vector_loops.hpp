// These kernels are written once for any vector width. Each is inlined into a function that is compiled for
// one instruction set (kernels.cpp), which is what turns a Vector into that set's registers.
#pragma once

#include <cstddef>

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

  [[gnu::always_inline]] static void add_blocks(double* target, const BlockVector* vectors, const int* chosen,
                                                const double* factors, int count) {
    for (int k = 0; k < count; ++k) {
      const double factor = factors[k];
      if (factor == 0) continue;
      const BlockVector& vector = vectors[chosen[k]];
      const double* values = vector.values.data();
      for (const int start : vector.starts) {
        for (int at = 0; at < kBlock; at += Lanes) {
          store(target + start + at, load(target + start + at) + factor * load(values + at));
        }
        values += kBlock;
      }
    }
  }

  [[gnu::always_inline]] static double dot(const double* first, const double* second, int length) {
    Vector sums[kUnroll] = {};
    for (int start = 0; start < length; start += kPadding) {
      for (int part = 0; part < kUnroll; ++part) {
        const int at = start + part * Lanes;
        sums[part] += load(first + at) * load(second + at);
      }
    }
    return total(sums);
  }

 private:
  static constexpr int kUnroll = kPadding / Lanes;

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
