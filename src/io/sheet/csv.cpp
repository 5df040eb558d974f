#include "io/sheet/csv.hpp"

#include "io/text/words.hpp"

namespace biperp::io {

Records split_records(std::string_view text, char delimiter) {
  Records records{{{""}}, {}};
  std::size_t row_start = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    std::string& cell = records.rows.back().back();
    if (records.has_open_quote) {
      const bool is_doubled = text.substr(at).starts_with("\"\"");
      records.has_open_quote = letter != '"' || is_doubled;
      if (records.has_open_quote) cell += letter;
      at += is_doubled ? 1 : 0;
    } else if (letter == delimiter) {
      records.rows.back().emplace_back();
    } else if (letter == '\n') {
      records.rows.push_back({""});
      records.texts.emplace_back(text.substr(row_start, at - row_start));
      row_start = at + 1;
    } else if (letter == '"' && trimmed(cell).empty()) {
      records.has_open_quote = true;
    } else {
      cell += letter;
    }
  }
  records.texts.emplace_back(text.substr(row_start));
  for (std::vector<std::string>& row : records.rows) {
    for (std::string& cell : row) cell = std::string(trimmed(cell));
  }
  return records;
}

std::string csv_cell(const std::string& text) {
  const bool needs_apostrophe = trimmed(text).find_first_of("=+-@'") == 0 || text.find_first_of("\t\r") == 0;
  const std::string safe = needs_apostrophe ? "'" + text : text;
  return safe.find_first_of(",;\"\n\r\t") == std::string::npos ? safe
                                                               : '"' + replaced(safe, "\"", "\"\"") + '"';
}

}  // namespace biperp::io
