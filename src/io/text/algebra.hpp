// This writes linear and quadratic expressions as text, for the .bip and LP formats.
#pragma once

#include <string>
#include <vector>

#include "model/program.hpp"

namespace biperp::io {

/// Writes a sum such as "2 x - y + 3", with numbers that read back exactly. A long one goes on over
/// indented lines.
class SumWriter {
 public:
  /// The names are by column, and outlive the writer.
  explicit SumWriter(const std::vector<std::string>& names) : names_(names) {}

  SumWriter& add(const SparseVector& terms);
  SumWriter& add(const std::vector<Product>& products, const char* squared = "^2");
  SumWriter& add(double constant);

  /// "0" if nothing was added.
  std::string text() const { return text_.empty() ? "0" : text_; }

 private:
  void add_term(double coefficient, const std::string& factors);

  const std::vector<std::string>& names_;
  std::string text_;
  std::size_t line_start_ = 0;
};

/// The shortest text that reads back as this number, with no "-0".
std::string number_text(double number);

}  // namespace biperp::io
