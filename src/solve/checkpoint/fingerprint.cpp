#include "solve/checkpoint/fingerprint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <array>
#include <bit>

namespace biperp::storage {
namespace {

/// Each list and text starts with its length, so different models give different bytes.
class CanonicalBytes {
 public:
  template <typename... Values>
  void add_all(const Values&... values) {
    (add(values), ...);
  }

  const std::string& bytes() const { return bytes_; }

 private:
  void add(double number) {
    bytes_.append(std::bit_cast<std::array<char, sizeof number>>(number + 0.0).data(), sizeof number);
  }
  void add(const std::string& text) {
    add(count(text));
    bytes_ += text;
  }
  template <typename Item>
  void add(const std::vector<Item>& items) {
    add(count(items));
    for (const Item& item : items) add(item);
  }
  void add(const Entry& it) { add_all(it.index, it.value); }
  void add(const Affine& it) { add_all(it.terms, it.constant); }
  void add(const Column& it) { add_all(it.name, it.level, it.lower, it.upper, it.step, it.dual_of); }
  void add(const Row& it) { add_all(it.name, it.level, it.terms, it.lower, it.upper); }
  void add(const Pair& it) { add_all(it.name, it.level, it.column, it.function); }
  void add(const Product& it) { add_all(it.first, it.second, it.value); }
  void add(const Objective& it) { add_all(it.sign(), it.linear, it.products); }

  std::string bytes_;
};

}  // namespace

std::string digest_of(const std::vector<std::string_view>& parts) {
  uLong crc = 0;
  uLong adler = 1;
  for (const std::string_view part : parts) {
    if (part.empty()) continue;
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(part.data()), part.size());
    adler = adler32_z(adler, reinterpret_cast<const Bytef*>(part.data()), part.size());
  }
  return fmt::format("{:08x}{:08x}", crc, adler);
}

std::string fingerprint_of(const Program& program) {
  CanonicalBytes canonical;
  canonical.add_all(program.columns, program.rows, program.pairs, program.objectives);
  for (int row = 0; row < count(program.rows); ++row) {
    if (!program.rows[row].products.empty()) canonical.add_all(row, program.rows[row].products);
  }
  return digest_of({canonical.bytes()});
}

}  // namespace biperp::storage
