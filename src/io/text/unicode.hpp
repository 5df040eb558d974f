// Unicode has several spellings of one text: "ü" is one code point, or "u" and a combining mark.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace biperp::io {

/// Normalization Form D of UTF-8 text. Two names are the same if these are equal.
std::string decomposed(std::string_view text);

/// How many columns a terminal gives UTF-8 text: none for an accent, and two for an East Asian character.
std::size_t width_of(std::string_view text);

/// A character that has a canonical decomposition, or is a combining mark.
struct UnicodeEntry {
  char32_t character;
  int combining_class;
  const char32_t* decomposition;  ///< In full.
};

/// By character, without Hangul syllables. The build generates it with cmake/unicode_table.py.
std::span<const UnicodeEntry> unicode_table();

}  // namespace biperp::io
