// This reads a table with named columns from a CSV file. An error names the file, the row and the column.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/sheet/csv.hpp"
#include "io/sheet/numerals.hpp"
#include "io/text/source.hpp"

namespace biperp::io {

/// Throws Error if it is a workbook.
Source table_file(const std::filesystem::path& file, const std::string& encoding = "");

/// A column that a table's reader wants.
struct SheetColumn {
  /// A limit is a number or infinity, and its column may be missing.
  enum class Kind { name, number, limit, yes_or_no };

  std::string name;
  Kind kind = Kind::number;

  bool is_numeric() const { return kind == Kind::number || kind == Kind::limit; }
};

/// A table as people save it. Its header is the first row that names the required columns, in any order,
/// case or spacing, and with any units in brackets. Each other row or column that holds text gets a note.
///
/// Rows count from 0 among those with data. Every method throws Error with the file, row and column.
class Sheet {
 public:
  Sheet(const Source& source, std::vector<SheetColumn> columns);

  int rows() const { return static_cast<int>(data_rows_.size()); }
  const std::vector<SheetColumn>& columns() const { return columns_; }

  /// As a spreadsheet shows it.
  int row_number(int row) const { return data_rows_[row] + 1; }

  /// Without its folder.
  const std::string& file_name() const { return file_name_; }

  /// As it was written. It is empty if the column is missing.
  std::string cell(int row, const std::string& column) const;

  std::string text(int row, const std::string& column) const;
  double number(int row, const std::string& column) const;
  bool yes_or_no(int row, const std::string& column) const;

  /// Infinity for an empty cell, or for a word such as "unlimited".
  double limit(int row, const std::string& column) const;

  /// These give nothing where the methods above would throw.
  std::optional<double> try_number(int row, const std::string& column) const;
  std::optional<bool> try_yes_or_no(int row, const std::string& column) const;

  [[noreturn]] void fail(int row, const std::string& column, const std::string& cause) const;

  /// Sentences on what was ignored or guessed. Each begins with the file's name.
  const std::vector<std::string>& notes() const { return notes_; }
  void note(const std::string& clause);

 private:
  std::vector<std::string> required_names() const;
  [[noreturn]] void fail_at(int record, const std::string& cause) const;
  void find_header(const Source& source);
  void find_columns();
  void find_data();
  bool has_only_units(const std::vector<std::string>& cells) const;
  void refuse_swallowed_rows(int record) const;
  void look_for_split_numbers();
  void note_guessed_decimal_point();
  void note_unused_columns();

  std::string name_;
  std::string file_name_;
  std::vector<SheetColumn> columns_;
  Records records_;
  char delimiter_ = ',';
  int header_ = 0;
  std::map<std::string, int> places_;  ///< Of the wanted columns that the table has.
  std::vector<int> data_rows_;
  Numerals numerals_{false};
  std::vector<std::string> notes_;
};

}  // namespace biperp::io
