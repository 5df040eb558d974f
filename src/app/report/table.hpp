// A table is built once, and then written as text, HTML, JSON or CSV.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace biperp::report {

using Cell = std::variant<std::monostate, std::string, double>;

inline Cell cell(std::optional<double> number) { return number ? Cell(*number + 0.0) : Cell(); }

/// One table, for every medium. The first column names the rows.
struct Table {
  struct Column {
    std::string key;      ///< For programs; it never changes.
    std::string heading;  ///< For people.
  };
  struct Row {
    std::vector<Cell> cells;
    bool is_idle = false;    ///< It has nothing to show a person.
    std::string label = {};  ///< For people, if the first cell is a key.
  };

  std::string key;
  std::string title;
  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// A table for people: its headings and first rows as text, and a sentence on the rows left out.
struct Shown {
  std::vector<std::vector<std::string>> lines;
  std::string omitted;
};

Shown shown(const Table& table, int most_rows);

/// Six digits, or the whole part if that is longer.
std::string rounded(double number);

std::string to_text(const Table& table, int most_rows);

/// A list of objects, one for each row.
std::string to_json(const Table& table);

/// The columns  table,name,column,value,  so that tables of any shape fit in one file.
std::string to_csv(const std::vector<Table>& tables);

}  // namespace biperp::report
