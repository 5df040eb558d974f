// These functions split CSV text into cells, and write cells that a spreadsheet takes as text.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace biperp::io {

inline constexpr std::array<char, 4> kDelimiters{',', ';', '\t', '|'};

struct Records {
  std::vector<std::vector<std::string>> rows;  ///< Empty ones too, so that rows count as in a spreadsheet.
  std::vector<std::string> texts;              ///< Each row as it was written.
  bool has_open_quote = false;                 ///< The last row ran to the end of the text.
};

/// Cells are trimmed. One in double quotes may hold the delimiter, line ends and doubled quotes.
Records split_records(std::string_view text, char delimiter);

/// Text as a cell. If a spreadsheet would run it as a formula, it gets an apostrophe in front.
std::string csv_cell(const std::string& text);

}  // namespace biperp::io
