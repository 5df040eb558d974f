// Readers take their input from a Source. Any view into its text is a place that an error can name.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace biperp::io {

/// Input text, as UTF-8 with \n line ends, and the name that errors call it by.
class Source {
 public:
  /// With no `encoding`, the bytes may be UTF-8 or UTF-16, or else are guessed to be Windows-1252.
  Source(std::string name, std::string_view bytes, const std::string& encoding = "");

  /// Unzips the file if need be.
  static Source from_file(const std::filesystem::path& file, const std::string& encoding = "");

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  std::vector<std::string_view> lines() const;

  /// A clause on an encoding that is in doubt, or nothing.
  const std::string& encoding_note() const { return encoding_note_; }

  /// Throws Error. `place` is a view into text(): the message gives its line and column, and shows them.
  [[noreturn]] void fail(std::string_view place, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const;

  /// The whole word must be a number, or an infinity if that is allowed.
  double number(std::string_view word, bool allow_infinity = false) const;

  /// The word must be a whole number from 0 up to `most`.
  int whole_number(std::string_view word, int most, const std::string& meaning) const;

 private:
  std::string name_;
  std::string text_;
  std::string encoding_note_;
};

}  // namespace biperp::io
