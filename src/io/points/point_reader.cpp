#include "io/points/point_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "biperp/error.hpp"
#include "biperp/io.hpp"
#include "io/formats.hpp"
#include "io/points/point_lines.hpp"
#include "io/sheet/csv.hpp"
#include "io/sheet/numerals.hpp"
#include "io/text/json_document.hpp"
#include "io/text/lists.hpp"
#include "io/text/words.hpp"

namespace biperp {
namespace io {
namespace {

PointFile read_json_point(PointValues values, const Source& source) {
  const nlohmann::json document = parse_object(source);
  const bool is_result = document.contains("variables") && !document["variables"].is_number();
  const nlohmann::json& variables = is_result ? document["variables"] : document;
  if (!variables.is_object()) source.fail("this result has no point");
  for (const auto& item : variables.items()) {
    const std::optional<int> column = values.find(item.key());
    // A reformulation's own variable may have the name that one of the model's is given there.
    if (!column || (values.name_of(*column) != item.key() && variables.contains(values.name_of(*column)))) {
      values.ignore(item.key());
      continue;
    }
    if (values.has(*column)) {
      source.fail(fmt::format("the variable {} is given twice", in_quotes(values.name_of(*column))));
    }
    if (!item.value().is_number()) {
      source.fail(fmt::format("the value of {} is not a number", in_quotes(item.key())));
    }
    values.set(*column, item.value().get<double>());
  }
  return values.finish(source);
}

/// A table with the columns `name` and `value`, such as the CSV that `--output` writes, as it is or as a
/// spreadsheet saved it again.
class PointTable {
 public:
  /// Returns nothing if the text has no such header.
  static std::optional<PointTable> find(const Source& source) {
    for (const char delimiter : kDelimiters) {
      PointTable table(source, delimiter);
      if (table.header_ >= 0) return table;
    }
    return std::nullopt;
  }

  PointFile read(PointValues values) const {
    if (records_.has_open_quote) fail(count(records_.rows) - 1, "a quote is not closed");
    Numerals numerals(delimiter_ == ';');
    for (int row = header_ + 1; row < count(records_.rows); ++row) numerals.observe(cell(row, "value"));
    std::vector<int> skipped;
    for (int row = 0; row < count(records_.rows); ++row) {
      if (row == header_ || is_empty_from(row, 0) || (row > header_ && !is_of_a_variable(row))) continue;
      if (row < header_ || cell(row, "name").empty()) {
        if (!records_.texts[row].starts_with("sep=")) skipped.push_back(row + 1);
        continue;
      }
      read_row(row, numerals, values);
    }
    if (!skipped.empty()) values.note("the text in " + numbered("row", skipped) + " is ignored");
    if (!unused_.empty()) values.note("these columns are not used: " + enumerated(unused_));
    return values.finish(source_);
  }

 private:
  PointTable(const Source& source, char delimiter) : source_(source), delimiter_(delimiter) {
    constexpr std::size_t kMostBytesAboveHeader = 4096;
    const Records top = split_records(source.text().substr(0, kMostBytesAboveHeader), delimiter);
    for (int row = 0; row < count(top.rows) && header_ < 0; ++row) {
      if (take_as_header(top.rows[row])) header_ = row;
    }
    if (header_ >= 0) records_ = split_records(source.text(), delimiter);
  }

  bool take_as_header(const std::vector<std::string>& headings) {
    width_ = 0;
    places_.clear();
    unused_.clear();
    for (int place = 0; place < count(headings); ++place) {
      const std::string key = lowercase(headings[place]) == "variable" ? "name" : lowercase(headings[place]);
      const bool is_known =
          key == "kind" || key == "table" || key == "name" || key == "column" || key == "value";
      if (key.empty()) continue;
      width_ = place + 1;
      if (!is_known || !places_.emplace(key, place).second) unused_.push_back(in_quotes(headings[place]));
    }
    if (!places_.contains("name") || !places_.contains("value")) return false;
    // Those two columns alone are read as lines, where a name with commas needs no quotes.
    return width_ > 2 || places_["value"] == 0;
  }

  std::string cell(int row, const std::string& heading) const {
    const auto place = places_.find(heading);
    const std::vector<std::string>& cells = records_.rows[row];
    return place != places_.end() && place->second < count(cells) ? cells[place->second] : "";
  }

  bool is_empty_from(int row, int place) const {
    const std::vector<std::string>& cells = records_.rows[row];
    return std::all_of(cells.begin() + std::min(place, count(cells)), cells.end(),
                       [](const std::string& text) { return text.empty(); });
  }

  /// The other rows are the rest of the result, which is not part of the point.
  bool is_of_a_variable(int row) const {
    if (places_.contains("kind")) return lowercase(cell(row, "kind")) != "result";
    return cell(row, "table").empty() || lowercase(cell(row, "table")) == "variables";
  }

  void read_row(int row, const Numerals& numerals, PointValues& values) const {
    if (!is_empty_from(row, width_)) {
      fail(row, "it has more cells than the header; a decimal comma needs quotes");
    }
    const std::string name = cell(row, "name");
    std::optional<int> column = name.starts_with('\'') ? values.find(name.substr(1)) : std::nullopt;
    if (!column) column = values.find(name);
    if (!column) return values.ignore(name);
    if (values.has(*column)) fail(row, fmt::format("the variable {} is given twice", in_quotes(name)));
    try {
      values.set(*column, numerals.read(cell(row, "value")));
    } catch (const Error& error) {
      fail(row, error.what());
    }
  }

  [[noreturn]] void fail(int row, const std::string& cause) const {
    source_.fail(fmt::format("row {}: {}", row + 1, cause));
  }

  const Source& source_;
  char delimiter_;
  Records records_;
  int header_ = -1;
  int width_ = 0;
  std::map<std::string, int> places_;
  std::vector<std::string> unused_;
};

PointFile read_in_its_form(PointValues values, const Source& source) {
  const std::string_view text = trimmed(source.text());
  const bool starts_with_comment = text.starts_with("//") || text.starts_with("/*");
  if (text.starts_with('{') || (starts_with_comment && text.ends_with('}'))) {
    return read_json_point(std::move(values), source);
  }
  const std::optional<PointTable> table = PointTable::find(source);
  return table ? table->read(std::move(values)) : read_point_lines(std::move(values), source);
}

}  // namespace

PointFile read_point_file(const Program& program, const Source& source) {
  PointFile point = read_in_its_form(PointValues(program), source);
  if (!source.encoding_note().empty()) point.notes.push_back(source.encoding_note());
  return point;
}

std::vector<double> read_point(const Program& program, const Source& source) {
  return read_point_file(program, source).values;
}

}  // namespace io

std::vector<double> read_point(const Model& model, const std::filesystem::path& file) {
  return io::read_point(model.program(), io::Source::from_file(file));
}

}  // namespace biperp
