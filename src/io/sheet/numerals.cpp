#include "io/sheet/numerals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "biperp/error.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

std::string plain(const std::string& cell) {
  const std::string text = replaced(replaced(cell, "−", "-"), "’", "'");
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

/// Whether the digits are in groups of three, as in 12,345,678.
bool is_grouped(std::string_view digits, char separator) {
  if (digits.starts_with('-')) digits.remove_prefix(1);
  const std::size_t first = digits.find(separator);
  if (first == 0 || first > 3 || digits.front() == '0' || (digits.size() - first) % 4 != 0) return false;
  for (std::size_t at = 0; at < digits.size(); ++at) {
    const bool is_break = at >= first && (at - first) % 4 == 0;
    if (is_break ? digits[at] != separator : digits[at] < '0' || digits[at] > '9') return false;
  }
  return true;
}

/// The number, if it is one with this decimal mark.
std::optional<double> value_with(char mark, const std::string& cell) {
  std::string text = plain(cell);
  const std::size_t end_of_whole = std::min(text.find(mark), text.size());
  for (const char separator : {mark == '.' ? ',' : '.', ' ', '\'', '_'}) {
    if (!is_grouped(std::string_view(text).substr(0, end_of_whole), separator)) continue;
    text = replaced(text.substr(0, end_of_whole), std::string(1, separator), "") + text.substr(end_of_whole);
    break;
  }
  if (mark == ',' && text.find('.') != std::string::npos) return std::nullopt;
  std::ranges::replace(text, mark, '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(value)
             ? std::optional(value)
             : std::nullopt;
}

}  // namespace

bool is_numeral(const std::string& cell) { return value_with('.', cell) || value_with(',', cell); }

bool means_no_limit(const std::string& cell) {
  constexpr auto kWords = std::to_array<std::string_view>({"inf", "infinity", "infinite", "∞", "unlimited",
                                                           "unbounded", "no limit", "unbegrenzt", "illimité",
                                                           "ilimitado", "illimitato", "onbeperkt"});
  return std::ranges::count(kWords, lowercase(plain(cell))) > 0;
}

void Numerals::observe(const std::string& cell) {
  const bool takes_point = value_with('.', cell).has_value();
  const bool takes_comma = value_with(',', cell).has_value();
  if (takes_point != takes_comma) (takes_point ? with_point_ : with_comma_) = true;
}

std::optional<double> Numerals::try_read(const std::string& cell) const {
  const std::optional<double> by_point = value_with('.', cell);
  const std::optional<double> by_comma = value_with(',', cell);
  if (!by_point || !by_comma || by_point == by_comma) return by_point ? by_point : by_comma;

  const bool has_point = cell.find('.') != std::string::npos;
  if (with_point_ != with_comma_) return with_point_ ? by_point : by_comma;
  if (!with_point_ && has_point != expects_commas_) return has_point ? by_point : by_comma;
  return std::nullopt;
}

bool Numerals::is_guess(const std::string& cell) const {
  return !with_point_ && !with_comma_ && try_read(cell) && value_with('.', cell) != value_with(',', cell);
}

double Numerals::read(const std::string& cell) const {
  if (const std::optional<double> value = try_read(cell)) return *value;
  if (!is_numeral(cell)) throw Error("expected a plain number, but found " + in_quotes(cell));
  throw Error(fmt::format("{} could be {} or {}; write it with no thousands separator, or with four decimals",
                          in_quotes(cell), value_with('.', cell).value_or(0),
                          value_with(',', cell).value_or(0)));
}

}  // namespace biperp::io
