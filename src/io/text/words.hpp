// The readers and writers share these small functions on strings.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace biperp::io {

/// Of UTF-8.
bool continues_character(char byte);
std::size_t characters(std::string_view text);

std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split_words(std::string_view text);
std::string lowercase(std::string_view text);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);
std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part);

/// With the minus sign of typeset text as a plain one.
inline std::string with_plain_minus(std::string_view text) { return replaced(text, "−", "-"); }

/// With each control character as '?', so that a terminal shows it and does not obey it.
std::string printable(std::string_view text);

/// In single quotes, printable, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// Of those columns or rows that have one.
template <typename Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  for (const auto& item : items) {
    if (!item.name.empty()) names.push_back(item.name);
  }
  return names;
}

/// "; did you mean 'x'?" for the nearest of these names, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

}  // namespace biperp::io
