#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>

#include "biperp/error.hpp"
#include "io/mps/column_bounds.hpp"
#include "io/mps/mps.hpp"
#include "io/text/warning_list.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

using Fields = std::vector<std::string_view>;

/// The fixed layout's fields, in which names may have spaces.
Fields fixed_fields(std::string_view line) {
  constexpr std::array<std::size_t, 7> kStarts{0, 4, 14, 24, 39, 49, std::string_view::npos};
  Fields fields;
  for (std::size_t k = 0; kStarts[k] < line.size(); ++k) {
    const std::string_view field = trimmed(line.substr(kStarts[k], kStarts[k + 1] - kStarts[k]));
    if (!field.empty()) fields.push_back(field);
  }
  return fields;
}

/// Why a section that other programs know is refused, or nothing for any other word.
std::string_view reason_to_refuse(const std::string& section) {
  if (is_one_of(section, {"quadobj", "qmatrix", "qsection", "qcmatrix", "csection", "gencons", "pwlobj",
                          "pwlnam", "pwlcon"})) {
    return "in this format the rows and the objective must be linear; write products in a .bip file or in "
           "Python";
  }
  if (is_one_of(section, {"sos", "sets", "indicators"})) {
    return "write such conditions as complementarity conditions, in a .bip file or in Python";
  }
  if (is_one_of(section, {"lazycons", "usercuts", "delayedrows", "modelcuts"})) {
    return "list its rows under ROWS";
  }
  return section == "scenarios" ? "write one file for each scenario" : "";
}

class MpsReader {
 public:
  MpsReader(const Source& source, Fields (*split)(std::string_view), bool transcribes)
      : source_(source), split_(split), warnings_(source) {
    if (transcribes) model_.transcript.emplace();
  }

  /// How many lines were read without an error.
  int progress() const { return progress_; }

  MpsModel read() {
    const std::vector<std::string_view> lines = source_.lines();
    for (const std::string_view line : lines) {
      ++progress_;
      const Fields words = split_words(line);
      if (words.empty() || skip_comment(words, line)) continue;
      if (lowercase(words[0]) == "endata" && count(words) == 1) {
        inspect_tail(std::span(lines).subspan(progress_));
        return finish();
      }
      if (!start_section(words, words[0].data() == line.data())) {
        (this->*section_)(without_comment(split_(line)));
      }
    }
    source_.fail("the file ends before ENDATA; is it cut off?");
  }

 private:
  using Reader = void (MpsReader::*)(const Fields&);
  static constexpr int kObjective = -1;

  /// The numbers are views into the source, and are empty if they are not given.
  struct RowData {
    char type;
    std::string_view constant;
    std::string_view range;
  };

  /// Whether the whole line is a comment.
  bool skip_comment(const Fields& words, std::string_view line) {
    if (!words[0].starts_with('*') && words[0] != "$") return false;
    const bool could_be_entry = count(words) > 2 && rows_.contains(words[1]) && !line.starts_with(words[0]);
    if (words[0] == "$") return !could_be_entry;
    if (could_be_entry && words[0] != "*") {
      warnings_.add(words[0], "starts a comment here, but other programs take an indented line for data");
    }
    const std::string joined = replaced(lowercase(line), " ", "");
    if (joined.starts_with("*sense:max") || joined.starts_with("*objsensemax") || joined == "*maximize") {
      sense_comment_ = trimmed(line);
    }
    return true;
  }

  /// From the third field on, a $ starts a comment, unless the file has names of that form.
  Fields without_comment(Fields fields) const {
    if (has_dollar_row_) return fields;
    const auto starts_comment = [this](std::string_view field) {
      return field.starts_with('$') && !(section_ == &MpsReader::read_bound && columns_.contains(field));
    };
    fields.erase(std::find_if(fields.begin() + std::min(2, count(fields)), fields.end(), starts_comment),
                 fields.end());
    return fields;
  }

  static Reader reader_of(const std::string& section) {
    using Section = std::pair<std::string_view, Reader>;
    for (const auto& [name, read] :
         {Section{"rows", &MpsReader::read_row}, Section{"columns", &MpsReader::read_column},
          Section{"rhs", &MpsReader::read_constants}, Section{"ranges", &MpsReader::read_ranges},
          Section{"bounds", &MpsReader::read_bound}, Section{"objsense", &MpsReader::read_sense},
          Section{"objname", &MpsReader::read_objective_name}}) {
      if (section == name) return read;
    }
    return nullptr;
  }

  bool start_section(const Fields& words, bool is_flush_left) {
    if (!is_flush_left && section_ == &MpsReader::read_objective_name && objective_name_.empty()) {
      return false;
    }
    const std::string word = lowercase(words[0]);
    const bool takes_value = word.starts_with("obj") && is_flush_left && count(words) == 2;
    if (const Reader reader = count(words) == 1 || takes_value ? reader_of(word) : nullptr) {
      section_ = reader;
      if (word == "objsense") sense_heading_ = words[0];
      if (takes_value) (this->*section_)({words[1]});
      return true;
    }
    if (is_flush_left && count(words) <= 2 && !reason_to_refuse(word).empty()) {
      source_.fail(words[0], fmt::format("the section {} is not read: {}", words[0], reason_to_refuse(word)));
    }
    return word == "name" && section_ != &MpsReader::read_column && rows_.empty();
  }

  /// Some programs put a quadratic objective after ENDATA, and others only advice on branching.
  void inspect_tail(std::span<const std::string_view> lines) {
    for (const std::string_view line : lines) {
      const Fields words = split_words(line);
      if (words.empty() || words[0].starts_with('*')) continue;
      const std::string word = lowercase(words[0]);
      if (count(words) <= 2 && (reader_of(word) != nullptr || !reason_to_refuse(word).empty())) {
        source_.fail(words[0],
                     fmt::format("the section {} stands after ENDATA, where the model ends", words[0]));
      }
      warnings_.add(trimmed(line), "is ignored, since it stands after ENDATA");
    }
  }

  void read_nothing(const Fields& fields) {
    source_.fail(fields[0], "expected a section, such as NAME or ROWS");
  }

  void require_count(const Fields& fields, int least, int most, const char* wanted) const {
    if (count(fields) < least || count(fields) > most) {
      source_.fail(fields[0], fmt::format("expected {}", wanted));
    }
  }

  void read_objective_name(const Fields& fields) {
    require_count(fields, 1, 1, "the objective's name");
    if (!objective_name_.empty() && objective_name_ != fields[0]) {
      source_.fail(fields[0], "the objective is already " + in_quotes(objective_name_) +
                                  "; give OBJNAME once, before ROWS");
    }
    objective_name_ = fields[0];
  }

  void read_sense(const Fields& fields) {
    const std::optional<bool> maximizes = says_maximize(fields[0]);
    if (!maximizes || count(fields) > 1) source_.fail(fields[0], "expected MIN or MAX");
    if (maximizes_ && maximizes_ != maximizes) {
      source_.fail(fields[0], "the file has already given the other sense");
    }
    maximizes_ = maximizes;
  }

  /// The first N row is the objective, unless OBJNAME names another. The others are rows with no bounds.
  void read_row(const Fields& fields) {
    require_count(fields, 2, 2, "a type and a name");
    const std::string type = lowercase(fields[0]);
    if (!is_one_of(type, {"n", "l", "g", "e"})) source_.fail(fields[0], "a row's type must be N, L, G or E");
    if (type == "n" && objective_name_.empty()) objective_name_ = fields[1];
    const bool is_objective = fields[1] == objective_name_;
    if (!rows_.emplace(fields[1], is_objective ? kObjective : count(row_data_)).second) {
      source_.fail(fields[1], "two rows are named " + in_quotes(fields[1]));
    }
    has_dollar_row_ |= fields[1].starts_with('$');
    if (is_objective && type != "n") source_.fail(fields[0], "OBJNAME names this row, so its type must be N");
    if (is_objective) return;
    if (type == "n") {
      model_.free_rows.push_back(count(row_data_));
      warnings_.add(fields[1],
                    "is ignored: it is an N row, but not the objective, and LR indices do not count it");
    }
    program().rows.push_back({std::string(fields[1]), kLeader, {}});
    row_data_.push_back({type[0], {}, {}});
    if (model_.transcript) model_.transcript->rows.emplace_back();
  }

  void read_marker(const Fields& fields) {
    require_count(fields, 2, 4, "a marker's name, 'MARKER', and 'INTORG' or 'INTEND'");
    const std::string marker = lowercase(fields.back());
    if (!is_one_of(marker, {"'intorg'", "'intend'"})) {
      source_.fail(fields.back(), "expected 'INTORG' or 'INTEND'");
    }
    in_integers_ = marker == "'intorg'";
  }

  void read_column(const Fields& fields) {
    if (count(fields) >= 2 && lowercase(fields[fields.size() - 2]) == "'marker'") return read_marker(fields);
    if (count(fields) != 3) {
      require_count(fields, 5, 5, "a column, and one or two pairs of a row and a number");
    }
    const auto [place, is_new] = columns_.emplace(fields[0], count(columns_));
    const int column = place->second;
    if (is_new) {
      program().add({std::string(fields[0]), kLeader, 0, kInfinity, in_integers_ ? 1.0 : 0.0});
      bounds_.emplace_back();
    } else if (program().columns[column].is_integer() != in_integers_) {
      source_.fail(fields[0], "this column stands both between integer markers and outside them");
    }
    for (int k = 1; k < count(fields); k += 2) {
      const int row = find(rows_, fields[k], "row");
      if (is_repeated(row, column)) source_.fail(fields[k], "this entry is given twice");
      terms_of(row).push_back({column, source_.number(fields[k + 1])});
      if (!model_.transcript) continue;
      add_term(row == kObjective ? model_.transcript->objectives[kLeader] : model_.transcript->rows[row],
               numeral_at(fields[k + 1]), column);
    }
  }

  /// While each column's entries stand together, only a row's last entry can be repeated.
  bool is_repeated(int row, int column) {
    if (entries_.empty() && column == count(columns_) - 1) {
      return !terms_of(row).empty() && terms_of(row).back().index == column;
    }
    if (entries_.empty()) {
      for (int other = kObjective; other < count(row_data_); ++other) {
        for (const Entry& entry : terms_of(other)) entries_.emplace(other, entry.index);
      }
    }
    return !entries_.emplace(row, column).second;
  }

  void read_constants(const Fields& fields) {
    read_row_numbers(fields, &RowData::constant, constant_set_, "right-hand sides");
  }

  void read_ranges(const Fields& fields) { read_row_numbers(fields, &RowData::range, range_set_, "ranges"); }

  /// The set's name may be left out.
  void read_row_numbers(const Fields& fields, std::string_view RowData::*member, std::string_view& set,
                        const char* kind) {
    require_count(fields, 2, 5, "a set's name, and one or two pairs of a row and a number");
    if (count(fields) % 2 == 1) require_one_set(fields[0], set, kind);
    for (int k = count(fields) % 2; k < count(fields); k += 2) {
      const int row = find(rows_, fields[k], "row");
      RowData& data = row == kObjective ? objective_data_ : row_data_[row];
      std::string_view& target = data.*member;
      if (!target.empty()) source_.fail(fields[k], "this row's number is given twice");
      target = fields[k + 1];
      source_.number(target, row != kObjective);
    }
  }

  void read_bound(const Fields& fields) {
    require_count(fields, 2, 4, "a type, a set's name, a column and a number");
    const bool needs_number = ColumnBounds::needs_number(source_, fields[0]);
    const bool has_number =
        needs_number || count(fields) == 4 ||
        (count(fields) == 3 && !columns_.contains(fields[2]) && columns_.contains(fields[1]));
    if (needs_number && count(fields) == 3 && !columns_.contains(fields[1]) && columns_.contains(fields[2])) {
      source_.fail(fields[2], "this bound needs a number");
    }
    if (count(fields) == (has_number ? 4 : 3)) require_one_set(fields[1], bound_set_, "bounds");
    const std::string_view column = fields[fields.size() - (has_number ? 2 : 1)];
    bounds_[find(columns_, column, "column")].add({fields[0], column, has_number ? fields.back() : ""},
                                                  source_, warnings_);
  }

  void require_one_set(std::string_view name, std::string_view& first, const char* kind) const {
    if (first.empty()) first = name;
    if (name == first) return;
    source_.fail(name,
                 fmt::format("this is a second set of {}, after {}. Some readers take only the first, and "
                             "others merge them; keep one set",
                             kind, in_quotes(first)));
  }

  int find(const std::unordered_map<std::string_view, int>& known, std::string_view name,
           const char* kind) const {
    const auto found = known.find(name);
    if (found == known.end()) source_.fail(name, fmt::format("there is no {} {}", kind, in_quotes(name)));
    return found->second;
  }

  void finish_row(Row& row, const RowData& data) {
    compress(row.terms);
    if (model_.transcript) model_.transcript->row_ranges.emplace_back();
    if (data.type == 'n') return;
    const double constant = data.constant.empty() ? 0 : read_mps_bound(source_, data.constant);
    double range = data.type == 'e' ? 0 : kInfinity;
    if (!data.range.empty()) range = read_mps_bound(source_, data.range);
    const bool goes_up = data.type == 'g' || (data.type == 'e' && range > 0);
    const double step = goes_up ? std::abs(range) : -std::abs(range);
    (goes_up ? row.lower : row.upper) = constant;
    (goes_up ? row.upper : row.lower) = std::isinf(step) ? step : constant + step;
    if (!(row.lower <= row.upper && row.lower < kInfinity && row.upper > -kInfinity)) {
      source_.fail(data.constant, fmt::format("no number meets the row {}", in_quotes(row.name)));
    }
    if (!model_.transcript) return;
    auto& [lower, upper] = model_.transcript->row_ranges.back();
    lower = upper = numeral_at(data.constant);
    add_formula(goes_up ? upper : lower,
                step == range ? numeral_at(data.range) : negated(numeral_at(data.range)));
  }

  void finish_objective() {
    if (!objective_name_.empty()) find(rows_, objective_name_, "row");
    if (!objective_data_.range.empty()) {
      warnings_.add(objective_data_.range, "is ignored, since the objective has no range");
    }
    if (!maximizes_ && !sense_heading_.empty()) {
      warnings_.add(sense_heading_, "is followed by neither MIN nor MAX, so the leader minimizes");
    }
    if (!maximizes_ && !sense_comment_.empty()) {
      warnings_.add(
          sense_comment_,
          "is only a comment, so the leader minimizes. To maximize, add the section OBJSENSE with MAX");
    }
    const std::string_view constant = objective_data_.constant;
    Objective& objective = program().objectives[kLeader];
    objective.maximize = maximizes_.value_or(false);
    compress(objective.linear.terms);
    objective.linear.constant = -(constant.empty() ? 0.0 : source_.number(constant));
    if (model_.transcript) add_formula(model_.transcript->objectives[kLeader], negated(numeral_at(constant)));
  }

  MpsModel finish() {
    for (int row = 0; row < count(row_data_); ++row) finish_row(program().rows[row], row_data_[row]);
    finish_objective();
    for (int column = 0; column < count(bounds_); ++column) {
      bounds_[column].finish(program().columns[column], source_, warnings_);
      if (bounds_[column].is_semicontinuous()) model_.semicontinuous.push_back(column);
      if (model_.transcript) model_.transcript->bounds.push_back(bounds_[column].written());
    }
    program().reading_warnings = warnings_.texts();
    return std::move(model_);
  }

  Program& program() { return model_.program; }

  SparseVector& terms_of(int row) {
    return row == kObjective ? program().objectives[kLeader].linear.terms : program().rows[row].terms;
  }

  const Source& source_;
  Fields (*split_)(std::string_view);
  Reader section_ = &MpsReader::read_nothing;
  int progress_ = 0;

  MpsModel model_;
  WarningList warnings_;
  std::unordered_map<std::string_view, int> rows_;
  std::unordered_map<std::string_view, int> columns_;
  std::set<std::pair<int, int>> entries_;  ///< Kept only once a column has been taken up again.
  std::string_view objective_name_;
  std::optional<bool> maximizes_;
  std::string_view sense_heading_;
  std::string_view sense_comment_;
  std::string_view constant_set_;
  std::string_view range_set_;
  std::string_view bound_set_;
  RowData objective_data_{'n', {}, {}};
  std::vector<RowData> row_data_;
  std::vector<ColumnBounds> bounds_;
  bool in_integers_ = false;
  bool has_dollar_row_ = false;
};

}  // namespace

std::optional<bool> says_maximize(std::string_view word) {
  const std::string plain = lowercase(word);
  const bool has_stem = plain.starts_with("min") || plain.starts_with("max");
  if (!has_stem || !is_one_of(plain.substr(3), {"", "imize", "imise", "imum", "imization", "imisation"})) {
    return std::nullopt;
  }
  return plain.starts_with("max");
}

MpsModel read_mps(const Source& source, bool transcribes) {
  MpsReader free_layout(source, split_words, transcribes);
  try {
    return free_layout.read();
  } catch (const Error& free_error) {
    MpsReader fixed_layout(source, fixed_fields, transcribes);
    try {
      return fixed_layout.read();
    } catch (const Error&) {
      // The layout that got further is the one that was meant.
      if (fixed_layout.progress() > free_layout.progress()) throw;
      throw Error(free_error.what());
    }
  }
}

}  // namespace biperp::io
