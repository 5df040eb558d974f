// This finds the column that stands for a product of two linear forms, so that no product gets two.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/program.hpp"

namespace biperp {

/// An index of one program's product columns. All forms must be compressed, and not empty.
class ProductTable {
 public:
  explicit ProductTable(const Program& program);

  /// The multiple of a column that equals the product, if there is one.
  std::optional<Entry> find(const Program& program, const SparseVector& first,
                            const SparseVector& second) const;
  /// The same, with a new column of the leader if there was none. Its factors have a largest coefficient
  /// of 1.
  Entry add(Program& program, const SparseVector& first, const SparseVector& second);

 private:
  std::multimap<std::vector<int>, int> places_;  ///< In Program::product_columns, by the factors' columns.
};

/// Writes a sum of products as a sum of  column * form,  with few such columns. Binaries are taken first. No
/// form is empty, and a column's square is a term of its own form.
std::map<int, SparseVector> factor_out_columns(const Program& program, const std::vector<Product>& products);

}  // namespace biperp
