#include "io/sheet/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "biperp/error.hpp"
#include "io/files/files.hpp"
#include "io/sheet/split_numbers.hpp"
#include "io/text/encoding.hpp"
#include "io/text/lists.hpp"
#include "io/text/words.hpp"
#include "math/util/linear.hpp"

namespace biperp::io {
namespace {

using Cells = std::vector<std::string>;

bool is_filled(const std::string& cell) { return !cell.empty(); }

/// "Network Cost (€/MWh)" and "network_cost" have the same key.
std::string key_of(const std::string& heading) {
  std::string key = lowercase(heading.substr(0, heading.find_first_of("([")));
  std::erase_if(
      key, [](char letter) { return std::string_view(" \t\n_-.:*").find(letter) != std::string_view::npos; });
  return key;
}

Cells keys_of(Cells headings) {
  std::ranges::transform(headings, headings.begin(), key_of);
  return headings;
}

/// A question about the heading that may have been meant for this name, or nothing.
std::string likeness(const std::string& name, const Cells& headings) {
  const std::string wanted = key_of(name);
  const auto like = std::ranges::find_if(headings, [&wanted](const std::string& heading) {
    const std::string key = key_of(heading);
    return key.find(wanted) != std::string::npos || (key.size() > 2 && wanted.starts_with(key));
  });
  return like != headings.end() ? "; is it " + in_quotes(*like) + "?"
                                : replaced(suggestion(name, headings), "did you mean", "is it");
}

struct Header {
  int row = 0;
  std::ptrdiff_t matches = -1;
};

Header best_header(const Records& records, const Cells& wanted) {
  Header best;
  for (int row = 0; row < count(records.rows) && best.matches < count(wanted); ++row) {
    const Cells keys = keys_of(records.rows[row]);
    const auto matches = std::ranges::count_if(
        wanted, [&keys](const std::string& key) { return std::ranges::count(keys, key) > 0; });
    if (matches > best.matches) best = {row, matches};
  }
  return best;
}

/// As a spreadsheet shows it: A to Z, and then AA.
std::string column_letters(int place) {
  constexpr int kLetters = 26;
  return (place < kLetters ? "" : column_letters(place / kLetters - 1)) +
         static_cast<char>('A' + place % kLetters);
}

}  // namespace

Source table_file(const std::filesystem::path& file, const std::string& encoding) {
  if (is_workbook(file)) {
    throw Error(file.string() + ": save this workbook's sheet as CSV first");
  }
  return Source::from_file(file, encoding);
}

Sheet::Sheet(const Source& source, std::vector<SheetColumn> columns)
    : name_(source.name()),
      file_name_(printable(decode(std::filesystem::path(name_).filename().string()).text)),
      columns_(std::move(columns)) {
  if (!source.encoding_note().empty()) note(source.encoding_note());
  find_header(source);
  find_columns();
  find_data();
  if (delimiter_ == ',') look_for_split_numbers();
  note_unused_columns();
  for (const SheetColumn& column : columns_) {
    for (int row = 0; row < rows() && column.is_numeric(); ++row) numerals_.observe(cell(row, column.name));
  }
  if (delimiter_ != ',' && delimiter_ != ';') note_guessed_decimal_point();
}

Cells Sheet::required_names() const {
  Cells names;
  for (const SheetColumn& column : columns_) {
    if (column.kind != SheetColumn::Kind::limit) names.push_back(column.name);
  }
  return names;
}

void Sheet::find_header(const Source& source) {
  Header header;
  for (const char delimiter : kDelimiters) {
    Records records = split_records(source.text(), delimiter);
    const Header found = best_header(records, keys_of(required_names()));
    if (found.matches <= header.matches) continue;
    header = found;
    records_ = std::move(records);
    delimiter_ = delimiter;
  }
  if (header.matches == 0) {
    source.fail(
        fmt::format("there is no header row; it needs the columns {}", fmt::join(required_names(), ", ")));
  }
  if (records_.has_open_quote) fail_at(count(records_.rows) - 1, "a quote is not closed");
  header_ = header.row;
  numerals_ = Numerals(delimiter_ == ';');

  std::vector<int> above;
  for (int record = 0; record < header_; ++record) {
    const bool names_the_delimiter = records_.texts[record] == std::string("sep=") + delimiter_;
    if (std::ranges::any_of(records_.rows[record], is_filled) && !names_the_delimiter) {
      above.push_back(record + 1);
    }
  }
  if (!above.empty()) {
    note(fmt::format("the text above the header, in {}, is ignored", numbered("row", above)));
  }
}

void Sheet::find_columns() {
  const Cells& headings = records_.rows[header_];
  const Cells keys = keys_of(headings);
  for (const auto& [name, kind] : columns_) {
    const auto found = std::ranges::find(keys, key_of(name));
    if (std::ranges::count(keys, key_of(name)) > 1) {
      fail_at(header_, "two columns are named " + in_quotes(name));
    }
    if (found != keys.end()) {
      places_[name] = static_cast<int>(found - keys.begin());
      continue;
    }
    const std::string near = likeness(name, headings);
    if (kind != SheetColumn::Kind::limit) {
      fail_at(header_, fmt::format("there is no column {}{} The table needs the columns {}", in_quotes(name),
                                   near.empty() ? "." : near, fmt::join(required_names(), ", ")));
    }
    if (!near.empty()) {
      fail_at(header_,
              fmt::format("there is no column {}{} If so, give it that name; if not, one less like it",
                          in_quotes(name), near));
    }
  }
}

void Sheet::find_data() {
  const int width = count(records_.rows[header_]);
  std::vector<int> skipped;
  for (int record = header_ + 1; record < count(records_.rows); ++record) {
    const Cells& cells = records_.rows[record];
    if (std::any_of(cells.begin() + std::min(width, count(cells)), cells.end(), is_filled)) {
      fail_at(record, fmt::format("it has {} cells, but the header has {}; a cell with the delimiter in it, "
                                  "such as a decimal comma or 1,500, needs quotes",
                                  cells.size(), width));
    }
    refuse_swallowed_rows(record);
    const auto has_data = [&cells](const auto& column) {
      return column.second < count(cells) && is_filled(cells[column.second]);
    };
    if (record == header_ + 1 && has_only_units(cells)) {
      note(fmt::format("row {} is taken for units, and ignored; units are not converted", record + 1));
    } else if (std::ranges::any_of(places_, has_data)) {
      data_rows_.push_back(record);
    } else if (std::ranges::any_of(cells, is_filled)) {
      skipped.push_back(record + 1);
    }
  }
  if (data_rows_.empty()) fail_at(header_, "there are no rows below this header");
  if (!skipped.empty()) {
    note(fmt::format("the text in {} is ignored, since the columns that are used are empty there",
                     numbered("row", skipped)));
  }
}

/// Whether the row has no names, and words in place of numbers.
bool Sheet::has_only_units(const Cells& cells) const {
  int words = 0;
  for (const SheetColumn& column : columns_) {
    const auto place = places_.find(column.name);
    if (place == places_.end() || place->second >= count(cells) || cells[place->second].empty()) continue;
    if (column.kind == SheetColumn::Kind::name || is_numeral(cells[place->second])) return false;
    words += column.is_numeric() ? 1 : 0;
  }
  return words > 0;
}

/// Two stray quotes, such as ditto marks, make one cell of all the rows between them.
void Sheet::refuse_swallowed_rows(int record) const {
  if (records_.texts[record].find('\n') == std::string::npos) return;
  for (const std::string& written : records_.rows[record]) {
    for (const Cells& line : split_records(written, delimiter_).rows) {
      const auto has_number = [&](const SheetColumn& column) {
        if (column.kind != SheetColumn::Kind::number) return true;
        return places_.at(column.name) < count(line) && is_numeral(line[places_.at(column.name)]);
      };
      if (!std::ranges::all_of(columns_, has_number)) continue;
      fail_at(record, fmt::format("a quote opens a cell that takes in the row {}; remove the quote",
                                  in_quotes(fmt::format("{}", fmt::join(line, std::string(1, delimiter_))))));
    }
  }
}

void Sheet::look_for_split_numbers() {
  std::vector<CellUse> uses(records_.rows[header_].size(), CellUse::none);
  for (const SheetColumn& column : columns_) {
    const auto place = places_.find(column.name);
    if (place != places_.end()) uses[place->second] = column.is_numeric() ? CellUse::number : CellUse::text;
  }
  const std::optional<SplitNumber> split = find_split_number(records_, header_, data_rows_, uses);
  if (!split) return;
  if (split->is_likely) {
    fail_at(split->record,
            fmt::format("{} looks like one number, but its comma makes two cells of it. Write it with no "
                        "comma; or if it is two cells, put a space after the comma",
                        in_quotes(split->text)));
  }
  note(fmt::format("in row {}, {} is read as two cells; if it is one number, write it with no comma",
                   split->record + 1, in_quotes(split->text)));
}

/// Tabs and bars, unlike commas and semicolons, say nothing of the decimal mark.
void Sheet::note_guessed_decimal_point() {
  for (const SheetColumn& column : columns_) {
    for (int row = 0; row < rows() && column.is_numeric(); ++row) {
      const std::string written = cell(row, column.name);
      if (!numerals_.is_guess(written)) continue;
      note(fmt::format("{} in row {} is read as {}; if points group thousands here, leave them out",
                       in_quotes(written), row_number(row), numerals_.read(written)));
      return;
    }
  }
}

void Sheet::note_unused_columns() {
  const Cells& headings = records_.rows[header_];
  Cells unused;
  for (int place = 0; place < count(headings); ++place) {
    if (std::ranges::any_of(places_, [place](const auto& column) { return column.second == place; })) {
      continue;
    }
    const auto has_text = [&](int record) {
      return place < count(records_.rows[record]) && is_filled(records_.rows[record][place]);
    };
    if (is_filled(headings[place])) {
      unused.push_back(in_quotes(replaced(headings[place], "\n", " ")));
    } else if (std::ranges::any_of(data_rows_, has_text)) {
      unused.push_back(column_letters(place) + " (with no heading)");
    }
  }
  if (unused.empty()) return;
  std::string clause = fmt::format("the column{} {} {} not used", count(unused) > 1 ? "s" : "",
                                   enumerated(unused, count(unused)), count(unused) > 1 ? "are" : "is");
  for (const SheetColumn& column : columns_) {
    if (places_.contains(column.name)) continue;
    clause += fmt::format("; there is no column {}, so no row has a limit", in_quotes(column.name));
  }
  note(clause);
}

void Sheet::note(const std::string& clause) { notes_.push_back(fmt::format("{}: {}.", file_name_, clause)); }

std::string Sheet::cell(int row, const std::string& column) const {
  const Cells& cells = records_.rows[data_rows_[row]];
  const auto found = places_.find(column);
  return found == places_.end() || found->second >= count(cells) ? "" : cells[found->second];
}

void Sheet::fail_at(int record, const std::string& cause) const {
  throw Error(fmt::format("{}: row {}: {}", name_, record + 1, cause));
}

void Sheet::fail(int row, const std::string& column, const std::string& cause) const {
  throw Error(fmt::format("{}: row {}, column '{}': {}", name_, row_number(row), column, cause));
}

std::string Sheet::text(int row, const std::string& column) const {
  const std::string written = cell(row, column);
  if (written.empty()) fail(row, column, "the cell is empty");
  return printable(replaced(replaced(written, "\n", " "), "\t", " "));
}

double Sheet::number(int row, const std::string& column) const {
  const std::string written = text(row, column);
  try {
    return numerals_.read(written);
  } catch (const Error& error) {
    const bool may_be_formatted = !is_numeral(written) && written[0] != '#' &&
                                  written.find_first_of("-0123456789") != std::string::npos;
    fail(row, column,
         error.what() +
             std::string(may_be_formatted ? ". In a spreadsheet, give such cells the format General" : ""));
  }
}

std::optional<double> Sheet::try_number(int row, const std::string& column) const {
  return numerals_.try_read(cell(row, column));
}

double Sheet::limit(int row, const std::string& column) const {
  const std::string written = cell(row, column);
  if (written.empty() || means_no_limit(written)) return kInfinity;
  if (!is_numeral(written)) {
    fail(row, column,
         "expected a plain number, or for no limit an empty cell or 'inf', but found " + in_quotes(written));
  }
  return number(row, column);
}

std::optional<bool> Sheet::try_yes_or_no(int row, const std::string& column) const {
  const std::string word = lowercase(cell(row, column));
  if (word == "yes" || word == "y" || word == "true") return true;
  if (word == "no" || word == "n" || word == "false") return false;
  if (word.starts_with("00")) return std::nullopt;  // It may be the end of 1,000.
  const std::optional<double> value = try_number(row, column);
  return value == 0.0 || value == 1.0 ? std::optional(value == 1.0) : std::nullopt;
}

bool Sheet::yes_or_no(int row, const std::string& column) const {
  if (const std::optional<bool> answer = try_yes_or_no(row, column)) return *answer;
  fail(row, column,
       "expected yes or no, true or false, or 1 or 0, but found " + in_quotes(text(row, column)));
}

}  // namespace biperp::io
