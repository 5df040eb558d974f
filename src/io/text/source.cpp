#include "io/text/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "biperp/error.hpp"
#include "io/files/files.hpp"
#include "io/text/encoding.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

/// How many bytes of a long line are shown on each side of an error.
constexpr std::size_t kContext = 60;

}  // namespace

Source::Source(std::string name, std::string_view bytes, const std::string& encoding)
    : name_(std::move(name)) {
  try {
    Decoded decoded = decode(bytes, encoding);
    text_ = std::move(decoded.text);
    encoding_note_ = std::move(decoded.note);
  } catch (const Error& error) {
    fail(error.what());
  }
  if (text_.find('\0') != std::string::npos) fail("this is not a text file");
  if (trimmed(text_).empty()) fail("the file is empty");
}

Source Source::from_file(const std::filesystem::path& file, const std::string& encoding) {
  return {file.string(), read_file(file), encoding};
}

std::vector<std::string_view> Source::lines() const {
  std::vector<std::string_view> result;
  for (std::size_t start = 0; start < text_.size();) {
    const std::size_t end = std::min(text_.find('\n', start), text_.size());
    result.push_back(text().substr(start, end - start));
    start = end + 1;
  }
  return result;
}

void Source::fail(const std::string& cause) const { throw Error(name_ + ": " + cause); }

void Source::fail(std::string_view place, const std::string& cause) const {
  const auto offset = static_cast<std::size_t>(place.data() - text_.data());
  const std::string_view before = text().substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  std::size_t start = offset - std::min(offset - line_start, kContext);
  std::size_t end = std::min({text_.find('\n', offset), text_.size(), offset + kContext});
  while (continues_character(text_[start])) --start;
  while (continues_character(text_[end])) ++end;
  std::string shown = text_.substr(start, end - start);
  std::ranges::replace(shown, '\t', ' ');
  throw Error(fmt::format("{}:{}:{}: {}\n    {}\n    {}^", name_, 1 + std::ranges::count(before, '\n'),
                          1 + characters(before.substr(line_start)), cause, printable(shown),
                          std::string(width_of(before.substr(start)), ' ')));
}

double Source::number(std::string_view word, bool allow_infinity) const {
  const std::string plain =
      with_plain_minus(word.starts_with('+') && !word.starts_with("+-") ? word.substr(1) : word);
  const std::string_view digits = plain;
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range) {
    fail(word, fmt::format("{} is out of the range of numbers", in_quotes(word)));
  }
  if (error != std::errc() || end != digits.data() + digits.size() || std::isnan(value)) {
    fail(word, fmt::format("expected a number, but found {}", in_quotes(word)));
  }
  if (std::isinf(value) && !allow_infinity) fail(word, "this number must be finite");
  return value;
}

int Source::whole_number(std::string_view word, int most, const std::string& meaning) const {
  const double value = number(word);
  if (value != std::floor(value) || value < 0 || value > most) {
    fail(word, fmt::format("{} must be a whole number from 0 to {}, but is {}", meaning, most, word));
  }
  return static_cast<int>(value);
}

}  // namespace biperp::io
