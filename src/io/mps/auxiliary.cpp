#include "io/mps/auxiliary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "io/mps/mps.hpp"
#include "io/text/words.hpp"
#include "math/util/linear.hpp"

namespace biperp::io {
namespace {

/// These keys say nothing of the problem.
bool is_label(const std::string& tag) { return is_one_of(tag, {"@name", "@mps", "@lp"}); }

class AuxiliaryReader {
 public:
  explicit AuxiliaryReader(const Source& source) : source_(source) {}

  Auxiliary read() {
    for (const std::string_view whole : source_.lines()) {
      const std::string_view line = trimmed(whole);
      if (!line.empty()) read_line(line);
    }
    if (!pending_.empty()) source_.fail(pending_, "the file ends before this entry's value");
    require_count(column_count_, count(result_.columns), "the follower's columns (N or @NUMVARS)");
    require_count(row_count_, count(result_.rows), "the follower's rows (M or @NUMCONSTRS)");
    require_count(column_count_, count(result_.costs), "the follower's costs");
    if (!result_.interdiction_costs.empty() || !result_.interdiction_budget.empty()) {
      require_count(column_count_, count(result_.interdiction_costs), "the interdiction costs (IC)");
      if (result_.interdiction_budget.empty()) {
        source_.fail("there are interdiction costs (IC), but no budget (IB)");
      }
    }
    const auto is_index = [](std::string_view word) {
      return word.find_first_not_of("-0123456789") == std::string_view::npos;
    };
    result_.by_index = !has_sections_ && std::ranges::all_of(result_.columns, is_index) &&
                       std::ranges::all_of(result_.rows, is_index);
    return std::move(result_);
  }

 private:
  enum class Section { none, columns, rows };

  /// A value stands on its key's line, or on the next.
  void read_line(std::string_view line) {
    const std::vector<std::string_view> words = split_words(line);
    if (!pending_.empty() && !line.starts_with('@')) {
      read_entry(std::exchange(pending_, {}), line);
    } else if (section_ == Section::rows && !line.starts_with('@')) {
      result_.rows.push_back(line);
    } else if (section_ == Section::columns && !line.starts_with('@')) {
      if (count(words) < 2) source_.fail(line, "expected a column's name and its cost");
      if (result_.columns.size() != result_.costs.size()) {
        source_.fail(line,
                     "the LC and LO entries above differ in number, so this cost would go to another column");
      }
      result_.columns.push_back(trimmed(line.substr(0, line.size() - words.back().size())));
      result_.costs.push_back(numeral(words.back()));
    } else if (!line.starts_with('*') && !line.starts_with('#')) {
      const std::string_view unanswered = std::exchange(pending_, {});
      if (!unanswered.empty() && !is_label(lowercase(unanswered))) {
        source_.fail(unanswered, "the entry " + in_quotes(unanswered) + " has no value");
      }
      if (change_section(lowercase(words[0]))) {
        if (count(words) > 1) read_line(trimmed(line.substr(words[0].size())));
      } else if (count(words) > 1) {
        read_entry(words[0], trimmed(line.substr(words[0].size())));
      } else {
        pending_ = words[0];
      }
    }
  }

  bool change_section(const std::string& tag) {
    section_ = Section::none;
    if (tag == "@varsbegin") section_ = Section::columns;
    if (is_one_of(tag, {"@constsbegin", "@constrsbegin", "@constrbegin"})) section_ = Section::rows;
    has_sections_ |= section_ != Section::none;
    return section_ != Section::none ||
           is_one_of(tag, {"@varsend", "@constsend", "@constrsend", "@constrend"});
  }

  void read_entry(std::string_view key, std::string_view value) {
    const std::string tag = lowercase(key);
    const auto set_once = [&](std::string_view& target) {
      if (!target.empty()) source_.fail(key, "this entry is given twice");
      target = value;
    };
    if (is_one_of(tag, {"n", "@numvars"})) {
      set_once(column_count_);
    } else if (is_one_of(tag, {"m", "@numconstrs", "@numconstr"})) {
      set_once(row_count_);
    } else if (tag == "lc" || tag == "lr") {
      (tag == "lc" ? result_.columns : result_.rows).push_back(value);
    } else if (tag == "lo" || tag == "ic") {
      (tag == "lo" ? result_.costs : result_.interdiction_costs).push_back(numeral(value));
    } else if (tag == "ib") {
      set_once(result_.interdiction_budget);
      numeral(value);
    } else if (is_one_of(tag, {"os", "@objsense", "@objesense"})) {
      set_once(sense_);
      result_.maximize = means_maximize(value);
    } else if (!is_label(tag)) {
      source_.fail(key, "unknown entry " + in_quotes(key));
    }
  }

  std::string_view numeral(std::string_view word) const {
    source_.number(word);
    return word;
  }

  bool means_maximize(std::string_view value) const {
    if (const std::optional<bool> maximizes = says_maximize(value)) return *maximizes;
    const double sense = source_.number(value);
    if (sense != 1 && sense != -1) source_.fail(value, "the follower's sense must be 1 or MIN, or -1 or MAX");
    return sense < 0;
  }

  void require_count(std::string_view stated, int listed, const std::string& what) const {
    if (stated.empty()) source_.fail("the count of " + what + " is missing");
    if (source_.whole_number(stated, std::numeric_limits<int>::max(), "a count") != listed) {
      source_.fail(stated, fmt::format("the count is {}, but {} of {} are listed", stated, listed, what));
    }
  }

  const Source& source_;
  Auxiliary result_;
  Section section_ = Section::none;
  bool has_sections_ = false;
  std::string_view pending_;  ///< A key whose value is on the next line.
  std::string_view column_count_;
  std::string_view row_count_;
  std::string_view sense_;
};

}  // namespace

Auxiliary read_auxiliary(const Source& source) { return AuxiliaryReader(source).read(); }

}  // namespace biperp::io
