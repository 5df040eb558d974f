#include "io/text/algebra.hpp"

#include <fmt/format.h>

#include <cmath>

namespace biperp::io {

void SumWriter::add_term(double coefficient, const std::string& factors) {
  constexpr std::size_t kLineLength = 80;
  if (text_.empty()) {
    text_ = coefficient < 0 ? "-" : "";
  } else {
    text_ += coefficient < 0 ? " -" : " +";
    const bool is_full = text_.size() - line_start_ > kLineLength;
    if (is_full) line_start_ = text_.size();
    text_ += is_full ? "\n      " : " ";
  }
  if (factors.empty() || std::abs(coefficient) != 1) {
    text_ += number_text(std::abs(coefficient)) + (factors.empty() ? "" : " ");
  }
  text_ += factors;
}

SumWriter& SumWriter::add(const SparseVector& terms) {
  for (const auto& [column, value] : terms) add_term(value, names_[column]);
  return *this;
}

SumWriter& SumWriter::add(const std::vector<Product>& products, const char* squared) {
  for (const auto& [first, second, value] : products) {
    add_term(value, names_[first] + (first == second ? squared : " * " + names_[second]));
  }
  return *this;
}

SumWriter& SumWriter::add(double constant) {
  if (constant != 0) add_term(constant, "");
  return *this;
}

std::string number_text(double number) { return fmt::format("{}", number + 0.0); }

}  // namespace biperp::io
