#include "io/points/point_values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/single_level/portable_name.hpp"
#include "io/single_level/renaming.hpp"
#include "io/text/lists.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace biperp::io {

// An earlier kind of spelling has the first claim.
PointValues::PointValues(const Program& program) : program_(program), values_(program.columns.size()) {
  const int size = count(values_);
  for (int column = 0; column < size; ++column) columns_.emplace(name_of(column), column);
  for (int column = 0; column < size; ++column) {
    columns_.emplace(decomposed(trimmed(name_of(column))), column);
  }
  add_exported_names([](const std::string& /*name*/) { return false; });
  add_exported_names(is_reserved_in_lp);
  add_exported_names([](const std::string& name) { return is_reserved_in_mps(name, true); });
}

void PointValues::add_exported_names(bool (*is_reserved)(const std::string&)) {
  Program given;
  given.columns = program_.columns;
  Program written = given;
  const auto spell = [is_reserved](const std::string& name) {
    const std::string plain = portable(name);
    return is_reserved(plain) ? "_" + plain : plain;
  };
  std::vector<std::string> notes;
  rename_for_format(written, given, spell, notes);
  for (int column = 0; column < count(values_); ++column) {
    columns_.emplace(written.columns[column].name, column);
  }
}

std::optional<int> PointValues::find(const std::string& name) const {
  const std::string unguarded = name.starts_with('\'') ? name.substr(1) : name;
  // "flow[a, b]" is "flow[a,b]", but "x 1" is not "x1".
  const std::string unspaced = name.ends_with(']') || name.ends_with(')') ? replaced(name, " ", "") : name;
  for (const std::string& spelling : {name, unguarded, unspaced}) {
    auto found = columns_.find(spelling);
    if (found == columns_.end()) found = columns_.find(decomposed(spelling));
    if (found != columns_.end()) return found->second;
  }
  return std::nullopt;
}

PointFile PointValues::finish(const Source& source) const {
  PointFile point;
  std::vector<std::string> missing;
  for (int column = 0; column < count(values_); ++column) {
    point.values.push_back(values_[column].value_or(0));
    if (!has(column)) missing.push_back(in_quotes(name_of(column)));
  }
  if (!unknown_.empty()) {
    std::vector<std::string> names = unknown_;
    std::ranges::transform(names, names.begin(), in_quotes);
    point.notes.push_back(fmt::format("{} {} ignored, since the model has no such variable",
                                      enumerated(names), count(names) > 1 ? "are" : "is"));
  }
  point.notes.insert(point.notes.end(), notes_.begin(), notes_.end());
  if (!missing.empty()) {
    std::string cause = fmt::format("there is no value for the variable{} {}", count(missing) > 1 ? "s" : "",
                                    enumerated(missing));
    for (const std::string& clause : point.notes) cause += "; " + clause;
    source.fail(cause);
  }
  return point;
}

}  // namespace biperp::io
