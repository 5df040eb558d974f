#include "io/text/unicode.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "io/text/words.hpp"

namespace biperp::io {
namespace {

/// Each byte after a character's first holds this many of its bits.
constexpr unsigned kBitsPerByte = 6;
constexpr unsigned kByteMask = 0x3FU;

std::u32string code_points(std::string_view text) {
  std::u32string points;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (continues_character(letter) && !points.empty()) {
      points.back() = (points.back() << kBitsPerByte) | (byte & kByteMask);
    } else {
      points += static_cast<char32_t>(byte & (0x7FU >> std::countl_one(byte)));
    }
  }
  return points;
}

void append_utf8(std::string& text, char32_t point) {
  unsigned following = 0;
  for (const char32_t first_longer : {0x80U, 0x800U, 0x10000U}) following += point >= first_longer ? 1 : 0;
  const unsigned lead = following == 0 ? 0 : 0xFF80U >> following;
  text += static_cast<char>(lead | (point >> (kBitsPerByte * following)));
  while (following-- > 0) {
    text += static_cast<char>(0x80U | ((point >> (kBitsPerByte * following)) & kByteMask));
  }
}

const UnicodeEntry* entry_of(char32_t point) {
  const std::span<const UnicodeEntry> table = unicode_table();
  const auto found = std::ranges::lower_bound(table, point, {}, &UnicodeEntry::character);
  return found != table.end() && found->character == point ? &*found : nullptr;
}

int combining_class(char32_t point) {
  const UnicodeEntry* entry = entry_of(point);
  return entry == nullptr ? 0 : entry->combining_class;
}

/// Hangul syllables decompose by arithmetic (section 3.12 of the Unicode Standard).
void append_decomposition(std::u32string& points, char32_t point) {
  constexpr char32_t kFirstSyllable = 0xAC00;
  constexpr char32_t kLastSyllable = 0xD7A3;
  constexpr char32_t kFirstLeading = 0x1100;
  constexpr char32_t kFirstVowel = 0x1161;
  constexpr char32_t kNoTrailing = 0x11A7;
  constexpr char32_t kVowels = 21;
  constexpr char32_t kTrailings = 28;
  if (point >= kFirstSyllable && point <= kLastSyllable) {
    const char32_t syllable = point - kFirstSyllable;
    points += static_cast<char32_t>(kFirstLeading + syllable / kTrailings / kVowels);
    points += static_cast<char32_t>(kFirstVowel + syllable / kTrailings % kVowels);
    if (syllable % kTrailings != 0) points += static_cast<char32_t>(kNoTrailing + syllable % kTrailings);
  } else if (const UnicodeEntry* entry = entry_of(point)) {
    points += entry->decomposition;
  } else {
    points += point;
  }
}

std::size_t width_of_point(char32_t point) {
  constexpr auto kWide = std::to_array<std::pair<char32_t, char32_t>>({{0x1100, 0x115F},
                                                                       {0x2E80, 0xA4CF},
                                                                       {0xAC00, 0xD7A3},
                                                                       {0xF900, 0xFAFF},
                                                                       {0xFF01, 0xFF60},
                                                                       {0x20000, 0x3FFFD}});
  constexpr char32_t kFirstJoiningJamo = 0x1160;
  constexpr char32_t kLastJoiningJamo = 0x11FF;
  if (combining_class(point) != 0 || (point >= kFirstJoiningJamo && point <= kLastJoiningJamo)) return 0;
  const auto holds = [point](const auto& range) { return point >= range.first && point <= range.second; };
  return std::ranges::any_of(kWide, holds) ? 2 : 1;
}

}  // namespace

std::size_t width_of(std::string_view text) {
  if (std::ranges::none_of(text, continues_character)) return text.size();
  std::size_t width = 0;
  for (const char32_t point : code_points(text)) width += width_of_point(point);
  return width;
}

std::string decomposed(std::string_view text) {
  if (std::ranges::none_of(text, continues_character)) return std::string(text);
  std::u32string points;
  for (const char32_t point : code_points(text)) append_decomposition(points, point);
  for (auto marks = points.begin(); marks != points.end();) {
    const auto end = std::ranges::find(marks + 1, points.end(), 0, combining_class);
    std::ranges::stable_sort(marks, end, {}, combining_class);
    marks = end;
  }
  std::string result;
  for (const char32_t point : points) append_utf8(result, point);
  return result;
}

}  // namespace biperp::io
