#include "app/report/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/sheet/csv.hpp"
#include "io/text/algebra.hpp"
#include "io/text/json_text.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace biperp::report {
namespace {

template <typename OfText, typename OfNumber>
std::string written(const Cell& cell, OfText of_text, OfNumber of_number, const char* blank) {
  if (const auto* text = std::get_if<std::string>(&cell)) return of_text(*text);
  return std::holds_alternative<double>(cell) ? of_number(std::get<double>(cell)) : blank;
}

}  // namespace

std::string rounded(double number) {
  const double size = std::abs(number);
  if (size < 1e-10) return "0";
  return size >= 1e5 && size < 1e15 ? fmt::format("{:.0f}", number) : fmt::format("{:.6g}", number);
}

Shown shown(const Table& table, int most_rows) {
  Shown result{{{}}, ""};
  for (const Table::Column& column : table.columns) result.lines[0].push_back(column.heading);
  int idle = 0;
  int beyond = 0;
  for (const Table::Row& row : table.rows) {
    if (row.is_idle && count(table.rows) > most_rows / 2) {
      ++idle;
    } else if (count(result.lines) > most_rows) {
      ++beyond;
    } else {
      std::vector<std::string>& line = result.lines.emplace_back();
      for (const Cell& cell : row.cells) line.push_back(written(cell, io::printable, rounded, "-"));
      if (!row.label.empty()) line[0] = row.label;
    }
  }
  if (idle + beyond > 0) {
    result.omitted = fmt::format(
        "Not shown: {}{}{}. --output writes them all.", idle > 0 ? fmt::format("{} at zero", idle) : "",
        idle > 0 && beyond > 0 ? ", and " : "", beyond > 0 ? fmt::format("{} more", beyond) : "");
  }
  return result;
}

std::string to_text(const Table& table, int most_rows) {
  Shown text = shown(table, most_rows);
  text.lines[0][0] = table.title;
  std::vector<std::size_t> widths(table.columns.size());
  for (const std::vector<std::string>& line : text.lines) {
    for (int k = 0; k < count(line); ++k) widths[k] = std::max(widths[k], io::width_of(line[k]));
  }
  std::string result;
  for (const std::vector<std::string>& line : text.lines) {
    for (int k = 0; k < count(line); ++k) {
      const std::string padding(widths[k] - io::width_of(line[k]), ' ');
      const bool is_heading = &line == text.lines.data();
      result +=
          k > 0 ? "   " + padding + line[k]
                : fmt::format("{}{}{}{}", is_heading ? "" : "  ", line[k], padding, is_heading ? "  " : "");
    }
    result += "\n";
  }
  return text.omitted.empty() ? result : result + "  " + text.omitted + "\n";
}

std::string to_json(const Table& table) {
  std::string text;
  for (const Table::Row& row : table.rows) {
    text += text.empty() ? "{" : ", {";
    for (int k = 0; k < count(row.cells); ++k) {
      text += fmt::format("{}\"{}\": {}", k > 0 ? ", " : "", table.columns[k].key,
                          written(row.cells[k], io::json_string, io::json_number, "null"));
    }
    text += "}";
  }
  return "[" + text + "]";
}

std::string to_csv(const std::vector<Table>& tables) {
  const auto as_csv = [](const Cell& cell) { return written(cell, io::csv_cell, io::number_text, ""); };
  std::string text = "table,name,column,value\n";
  for (const Table& table : tables) {
    for (const Table::Row& row : table.rows) {
      for (int k = 1; k < count(row.cells); ++k) {
        text += fmt::format("{},{},{},{}\n", table.key, as_csv(row.cells[0]), table.columns[k].key,
                            as_csv(row.cells[k]));
      }
    }
  }
  return text;
}

}  // namespace biperp::report
