#include "io/points/point_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "biperp/error.hpp"
#include "io/sheet/numerals.hpp"
#include "io/text/lists.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

constexpr std::string_view kNameSeparators = " \t,;=:";

/// A name may hold what would start a comment. This many such places are tried.
constexpr int kMostCommentStarts = 8;

struct NamedValue {
  std::string name;
  std::string_view value;  ///< Within the source's text.
};

/// Without quotes, or what a result's CSV puts around a name.
std::string bare_name(std::string_view cell) {
  if (cell.starts_with("variables,") && cell.ends_with(",value")) {
    cell.remove_suffix(cell.size() - cell.rfind(','));
  }
  for (const std::string_view kind : {"leader,", "follower,", "third level,", "variables,"}) {
    if (cell.starts_with(kind)) cell.remove_prefix(kind.size());
  }
  const bool is_quoted = cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"');
  return is_quoted ? replaced(cell.substr(1, cell.size() - 2), "\"\"", "\"") : std::string(cell);
}

std::string_view without_last_separators(std::string_view text) {
  return text.substr(0, text.find_last_not_of(kNameSeparators) + 1);
}

/// The ways to part the text into a name and a value. A comma may be within the value only if that is quoted,
/// or if more than a space parts it from the name.
void add_readings(std::string_view text, std::vector<NamedValue>& readings) {
  const auto add = [&](std::size_t end_of_name, std::string_view value) {
    readings.push_back({bare_name(without_last_separators(text.substr(0, end_of_name))), trimmed(value)});
  };
  if (text.size() > 1 && text.ends_with('"')) {
    const std::size_t open = text.rfind('"', text.size() - 2);
    if (open != std::string_view::npos) add(open, text.substr(open + 1, text.size() - open - 2));
  }
  if (const std::size_t last = text.find_last_of(kNameSeparators); last != std::string_view::npos) {
    add(last, text.substr(last + 1));
  }
  if (const std::size_t last = text.find_last_of("\t;=:|"); last != std::string_view::npos) {
    if (is_numeral(std::string(trimmed(text.substr(last + 1))))) add(last, text.substr(last + 1));
  }
}

/// The longest first, so that a '#' is part of a name if it can be.
std::vector<NamedValue> readings_of(std::string_view line) {
  std::vector<std::size_t> ends{line.size()};
  for (const std::string_view start : {" #", "\t#", "(obj:"}) {
    std::size_t at = line.find(start);
    for (int k = 0; k < kMostCommentStarts && at != std::string_view::npos;
         ++k, at = line.find(start, at + 1)) {
      ends.push_back(at);
    }
  }
  std::ranges::sort(ends, std::greater());
  std::vector<NamedValue> readings;
  for (const std::size_t end : ends) add_readings(without_last_separators(line.substr(0, end)), readings);
  return readings;
}

class PointLines {
 public:
  PointLines(PointValues values, const Source& source) : values_(std::move(values)), source_(source) {}

  PointFile read() {
    const std::vector<std::string_view> lines = source_.lines();
    for (int index = 0; index < count(lines); ++index) read_line(trimmed(lines[index]), index + 1);
    for (const auto& [column, text] : found_) values_.set(column, number(text));
    for (const auto& [column, line] : misread_) {
      if (!values_.has(column)) source_.fail(line, "expected a name and one number");
    }
    if (!skipped_.empty()) {
      values_.note(fmt::format("the text in {} is ignored, since it is not a name and a number",
                               numbered("line", skipped_)));
    }
    return values_.finish(source_);
  }

 private:
  void read_line(std::string_view line, int line_number) {
    if (without_last_separators(line).empty()) return;
    const std::vector<NamedValue> readings = readings_of(line);
    const auto is_heading = [](const NamedValue& reading) { return lowercase(reading.value) == "value"; };
    if (found_.empty() && !readings.empty() && is_heading(readings.front())) return;
    for (const auto& [name, text] : readings) {
      const std::optional<int> column = values_.find(name);
      if (!column) continue;
      if (values_.has(*column)) source_.fail(line, "this variable is given twice");
      values_.set(*column, 0);  // The number is read once all are known, since they show the decimal mark.
      found_.emplace_back(*column, text);
      numerals_.observe(std::string(text));
      return;
    }
    if (line.starts_with('#')) return;
    const std::optional<int> first =
        values_.find(std::string(line.substr(0, line.find_first_of(kNameSeparators))));
    if (first) misread_.emplace_back(*first, line);
    const auto unknown = std::find_if(readings.rbegin(), readings.rend(), [](const NamedValue& reading) {
      return is_numeral(std::string(reading.value));
    });
    if (!first && unknown != readings.rend() && !unknown->name.empty()) {
      values_.ignore(unknown->name);
    } else {
      skipped_.push_back(line_number);
    }
  }

  double number(std::string_view text) const {
    if (!is_numeral(std::string(text))) return source_.number(text);
    try {
      return numerals_.read(std::string(text));
    } catch (const Error& error) {
      source_.fail(text, error.what());
    }
  }

  PointValues values_;
  const Source& source_;
  Numerals numerals_{false};
  std::vector<std::pair<int, std::string_view>> found_;    ///< Columns, and their values' texts.
  std::vector<std::pair<int, std::string_view>> misread_;  ///< Lines that only start with a variable's name.
  std::vector<int> skipped_;
};

}  // namespace

PointFile read_point_lines(PointValues values, const Source& source) {
  return PointLines(std::move(values), source).read();
}

}  // namespace biperp::io
