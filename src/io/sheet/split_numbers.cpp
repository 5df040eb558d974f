#include "io/sheet/split_numbers.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "io/sheet/numerals.hpp"
#include "io/text/words.hpp"
#include "math/util/linear.hpp"

namespace biperp::io {
namespace {

bool is_all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Whether a column with this heading is not meant for numbers.
bool is_for_remarks(const std::string& heading) {
  constexpr auto kStems = std::to_array<std::string_view>(
      {"note", "nota", "comment", "koment", "komment", "remar", "merk", "descri", "source", "observa"});
  const std::string word = lowercase(heading);
  return word.empty() || std::ranges::any_of(kStems, [&word](std::string_view stem) {
           return word.find(stem) != std::string::npos;
         });
}

class SplitNumberSearch {
 public:
  SplitNumberSearch(const Records& records, int header, const std::vector<int>& data,
                    const std::vector<CellUse>& uses)
      : records_(records), data_(data), uses_(uses), profiles_(uses.size()) {
    for (int place = 0; place < count(uses); ++place) {
      profiles_[place].has_text = is_for_remarks(records.rows[header][place]);
      if (uses[place] != CellUse::none) last_used_ = place;
    }
    for (const int record : data) survey(record);
  }

  std::optional<SplitNumber> run() const {
    std::optional<SplitNumber> possible;
    for (const int record : data_) {
      // From the right, since the pair that is nearest to a stray number best explains it.
      for (int place = last_used_; place >= 0; --place) {
        const Comma comma = comma_after(record, place);
        if (comma == Comma::delimiter || (comma == Comma::decimal && has_points_)) continue;
        const Odds odds =
            comma == Comma::thousands ? odds_of_thousands(record, place) : odds_of_decimal(record, place);
        if (odds == Odds::none) continue;
        const std::vector<std::string>& cells = records_.rows[record];
        const SplitNumber split{record, cells[place] + "," + cells[place + 1], odds == Odds::likely};
        if (split.is_likely) return split;
        if (!possible) possible = split;
      }
    }
    return possible;
  }

 private:
  enum class Comma { delimiter, decimal, thousands };
  enum class Odds { none, possible, likely };

  /// What an unused column holds. A plain row is one with no comma that could part thousands.
  struct Profile {
    bool has_text = false;
    bool has_number_in_plain_row = false;
  };

  /// What else than a delimiter the comma after this cell could be.
  Comma comma_after(int record, int place) const {
    const std::vector<std::string>& cells = records_.rows[record];
    if (place + 1 >= count(cells) || uses_[place] == CellUse::text) return Comma::delimiter;
    const std::string& after = cells[place + 1];
    const std::string_view before =
        std::string_view(cells[place]).substr(cells[place].starts_with('-') ? 1 : 0);
    const std::string_view group = std::string_view(after).substr(0, after.find('.'));
    // Quotes or a space around the comma show that it is a delimiter.
    if (!is_all_digits(before) || !is_all_digits(group) ||
        records_.texts[record].find(cells[place] + "," + after) == std::string::npos) {
      return Comma::delimiter;
    }
    if (before.size() <= 3 && before[0] != '0' && group.size() == 3) return Comma::thousands;
    return group == after ? Comma::decimal : Comma::delimiter;
  }

  void survey(int record) {
    const std::vector<std::string>& cells = records_.rows[record];
    bool is_plain = true;
    for (int place = 0; place <= last_used_; ++place) {
      is_plain &= comma_after(record, place) != Comma::thousands;
    }
    shortest_ = std::min(shortest_, count(cells));
    if (is_plain) longest_plain_ = std::max(longest_plain_, count(cells));
    for (int place = 0; place < std::min(count(cells), count(uses_)); ++place) {
      has_points_ |= uses_[place] == CellUse::number && cells[place].find('.') != std::string::npos;
      if (uses_[place] != CellUse::none || cells[place].empty()) continue;
      const bool is_number = is_numeral(cells[place]);
      profiles_[place].has_text |= !is_number;
      profiles_[place].has_number_in_plain_row |= is_number && is_plain;
    }
  }

  /// The first unused column after this place, if this row has a number there.
  const Profile* spilled_into(int record, int place) const {
    const std::vector<std::string>& cells = records_.rows[record];
    const auto unused = std::find(uses_.begin() + place + 1, uses_.end(), CellUse::none) - uses_.begin();
    return unused < std::min(count(uses_), count(cells)) && is_numeral(cells[unused]) ? &profiles_[unused]
                                                                                      : nullptr;
  }

  Odds odds_of_thousands(int record, int place) const {
    const std::vector<std::string>& cells = records_.rows[record];
    const bool is_longer = count(cells) > longest_plain_;
    const bool has_plain_rows = longest_plain_ > 0;
    const bool has_leading_zero =
        cells[place + 1].starts_with('0') && place + 1 < count(uses_) && uses_[place + 1] == CellUse::number;
    if (has_leading_zero || (count(cells) > count(uses_) && (is_longer || count(cells) > shortest_))) {
      return Odds::likely;
    }
    const Profile* spill = spilled_into(record, place);
    if (spill != nullptr && !spill->has_number_in_plain_row) {
      return spill->has_text || (is_longer && has_plain_rows) ? Odds::likely : Odds::possible;
    }
    return is_longer && has_plain_rows ? Odds::possible : Odds::none;
  }

  /// Any two whole numbers could be one with a decimal comma, so this needs more evidence.
  Odds odds_of_decimal(int record, int place) const {
    const int length = count(records_.rows[record]);
    if (length > shortest_ && length > count(uses_)) return Odds::likely;
    const Profile* spill = spilled_into(record, place);
    if (spill == nullptr || !spill->has_text || uses_[place] == CellUse::none) return Odds::none;
    return length > shortest_ ? Odds::likely : Odds::possible;
  }

  const Records& records_;
  const std::vector<int>& data_;
  const std::vector<CellUse>& uses_;
  std::vector<Profile> profiles_;
  int last_used_ = 0;
  int shortest_ = std::numeric_limits<int>::max();
  int longest_plain_ = 0;
  bool has_points_ = false;  ///< Then decimal commas are not to be expected.
};

}  // namespace

std::optional<SplitNumber> find_split_number(const Records& records, int header, const std::vector<int>& data,
                                             const std::vector<CellUse>& uses) {
  return SplitNumberSearch(records, header, data, uses).run();
}

}  // namespace biperp::io
