// The inner loops of the simplex method are compiled for several instruction sets and chosen at run time.
#pragma once

#include <string_view>
#include <vector>

#include "math/lp/aligned_vector.hpp"

namespace biperp::lp {

inline constexpr int kBlock = 4;

/// A vector that is zero outside some blocks. Each has kBlock values, and starts at a multiple of that.
struct BlockVector {
  std::vector<int> starts;
  AlignedVector values;
  int dense_blocks = 0;  ///< The first this many start at 0 and leave no gap.
};

/// The basic variables and the nonbasic ones, as basis_state.hpp describes them.
struct RowArrays {
  const double* value;
  const double* least;
  const double* greatest;
  int length;
};
struct ColumnArrays {
  const double* side;
  const double* reduced;
  int length;
};

/// Lengths are padded, and the padding is neutral. A choice of -1 means that there is none.
struct Kernels {
  std::string_view name;

  /// For each row i with factors[i] != 0: row_i += factors[i] * pivot_row, and norms[i] = |row_i|^2.
  /// The rows are contiguous, `length` apart.
  void (*rank_one_update)(double* rows, int row_count, int length, const double* factors,
                          const double* pivot_row, double* norms);

  /// The same without the norms, on rows that are `stride` apart.
  void (*add_outer_product)(double* rows, int row_count, int stride, int length, const double* factors,
                            const double* pivot_row);

  /// result[i] = row_i' vector
  void (*multiply)(const double* rows, int row_count, int stride, int length, const double* vector,
                   double* result);

  /// target += factor * source
  void (*add_multiple)(double* target, double factor, const double* source, int length);

  /// target[i] *= factors[i]
  void (*scale)(double* target, const double* factors, int length);

  double (*dot)(const double* first, const double* second, int length);

  /// The squared norms of rows after each loses  column[i] * inverse  times a row of squared norm `norm`,
  /// given their products with that row.
  void (*update_norms)(double* norms, const double* column, const double* products, double inverse,
                       double norm, int length);

  /// target += the sum of factors[k] * vectors[chosen[k]]
  void (*add_blocks)(double* target, const BlockVector* vectors, const int* chosen, const double* factors,
                     int count);

  /// Dual simplex, by steepest edge: the row that maximises  violation^2 / (1 + norm).
  int (*leaving_row)(RowArrays rows, const double* norms);

  /// Dual simplex: the column that moves the row in the direction `sign`, by more than the threshold, and
  /// keeps the basis dual feasible to within `slack`. Among those it takes the largest pivot (Harris's test).
  int (*entering_column)(ColumnArrays columns, const double* row, double sign, double threshold,
                         double slack);

  /// The column whose move lowers the objective fastest, if by more than the threshold.
  int (*steepest_column)(ColumnArrays columns, double threshold);
};

/// Those that this processor can run, fastest first. The last is the portable one.
const std::vector<Kernels>& available_kernels();

}  // namespace biperp::lp
