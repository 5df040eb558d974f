#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/formats.hpp"
#include "io/mps/auxiliary.hpp"
#include "io/mps/interdiction.hpp"
#include "io/text/unique_names.hpp"
#include "io/text/warning_list.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

/// Gives the follower the columns and rows that an auxiliary file lists.
class FollowerSelection {
 public:
  FollowerSelection(const Source& source, bool by_index) : source_(source), by_index_(by_index) {}

  /// Returns the indices of the listed items. The file's own indices do not count the `skipped` ones.
  template <typename Item>
  std::vector<int> hand_over(std::vector<Item>& items, const std::vector<std::string_view>& listed,
                             const std::vector<int>& skipped, const std::string& kind) {
    std::unordered_map<std::string_view, int> by_name;
    std::vector<int> counted;
    for (int index = 0; index < count(items); ++index) {
      by_name.emplace(items[index].name, index);
      if (!std::ranges::binary_search(skipped, index)) counted.push_back(index);
    }
    const std::string meaning =
        "a " + kind + "'s index" + (skipped.empty() ? "" : ", which counts no N row,");
    std::vector<int> indices;
    for (const std::string_view word : listed) {
      const auto named = by_name.find(word);
      if (by_index_ ? counted.empty() : named == by_name.end()) {
        source_.fail(word, fmt::format("the model has no {} {}{}", kind, in_quotes(word),
                                       suggestion(word, names_of(items))));
      }
      const int index =
          by_index_ ? counted[source_.whole_number(word, count(counted) - 1, meaning)] : named->second;
      are_all_names_ &= named != by_name.end();
      if (are_all_names_ && named->second != index && ambiguous_.empty()) ambiguous_ = word;
      if (items[index].level == kFollower) source_.fail(word, "this " + kind + " is listed twice");
      items[index].level = kFollower;
      indices.push_back(index);
    }
    return indices;
  }

  std::vector<std::string> warnings() const {
    WarningList list(source_);
    if (are_all_names_ && !ambiguous_.empty()) {
      list.add(ambiguous_,
               "is read as an index from 0, although it is also a name in the model. To give names, "
               "list them under @VARSBEGIN and @CONSTRSBEGIN");
    }
    return list.texts();
  }

 private:
  const Source& source_;
  bool by_index_;
  bool are_all_names_ = true;
  std::string_view ambiguous_;
};

/// y is 0 or in [l, u]  exactly when  0 <= y ⊥ t >= 0,  y + t >= l  and  y <= u  for some t.
void expand_semicontinuous(MpsModel& model, const Source& source) {
  Program& program = model.program;
  UniqueNames names = UniqueNames::of(program.columns);
  for (const int index : model.semicontinuous) {
    const Column column = program.columns[index];
    if (column.upper < 0) {
      source.fail(fmt::format("the semicontinuous column {} has a negative upper bound, which is not read",
                              in_quotes(column.name)));
    }
    if (column.lower <= 0) continue;
    program.columns[index].lower = 0;
    program.columns[index].upper = kInfinity;
    const int shortfall = program.add({names.claim("off[" + column.name + "]"), column.level, 0, kInfinity});
    program.pairs.push_back({"", column.level, index, {{{shortfall, 1}}, 0}});
    program.rows.push_back({"", column.level, {{index, 1}, {shortfall, 1}}, column.lower, kInfinity});
    program.rows.push_back({"", column.level, {{index, 1}}, -kInfinity, column.upper});
    if (!model.transcript) continue;

    Transcript& transcript = *model.transcript;
    const Transcript::Sides range = std::exchange(transcript.bounds[index], {});
    transcript.bounds.emplace_back();
    add_term(transcript.functions.emplace_back(), numeral_of("1"), shortfall);
    transcript.rows.push_back(transcript.functions.back());
    add_term(transcript.rows.back(), numeral_of("1"), index);
    add_term(transcript.rows.emplace_back(), numeral_of("1"), index);
    transcript.row_ranges.insert(transcript.row_ranges.end(), 2, range);
  }
}

Model read_both_levels(const Source& mps, const Source& auxiliary, Transcript* transcript) {
  MpsModel whole = read_mps(mps, transcript != nullptr);
  const Auxiliary listed = read_auxiliary(auxiliary);
  if (!listed.interdiction_budget.empty()) whole = interdiction_game(std::move(whole), listed, auxiliary);
  FollowerSelection selection(auxiliary, listed.by_index);
  selection.hand_over(whole.program.rows, listed.rows, whole.free_rows, "row");
  const std::vector<int> columns = selection.hand_over(whole.program.columns, listed.columns, {}, "column");
  for (const std::string& warning : selection.warnings()) whole.program.reading_warnings.push_back(warning);

  Objective& objective = whole.program.objectives.emplace_back();
  objective.maximize = listed.maximize;
  for (int k = 0; k < count(columns); ++k) {
    objective.linear.terms.push_back({columns[k], auxiliary.number(listed.costs[k])});
    if (whole.transcript) {
      add_term(whole.transcript->objectives[kFollower], numeral_at(listed.costs[k]), columns[k]);
    }
  }
  compress(objective.linear.terms);
  expand_semicontinuous(whole, mps);
  if (transcript != nullptr) *transcript = std::move(*whole.transcript);
  return Model(std::move(whole.program));
}

}  // namespace

Model read_bilevel(const Source& mps, const Source& auxiliary) {
  return read_both_levels(mps, auxiliary, nullptr);
}

Model transcribe_bilevel(const Source& mps, const Source& auxiliary, Transcript& transcript) {
  return read_both_levels(mps, auxiliary, &transcript);
}

}  // namespace biperp::io
