#include "model/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace biperp {
namespace {

std::vector<int> columns_of(const Objective& objective) {
  std::set<int> columns;
  for (const Entry& entry : objective.linear.terms) columns.insert(entry.index);
  for (const Product& product : objective.products) columns.insert({product.first, product.second});
  return {columns.begin(), columns.end()};
}

}  // namespace

std::vector<std::string> warnings_about(const Program& program) {
  std::vector<std::string> warnings = program.reading_warnings;
  for (int level = kFollower; level < program.levels(); ++level) {
    // A level also moves the variables of the level below it.
    const auto is_above = [&](int column) { return program.columns[column].level < level; };
    const std::vector<int> columns = columns_of(program.objectives[level]);
    if (columns.empty() || !std::ranges::all_of(columns, is_above)) continue;
    warnings.push_back(fmt::format(
        "the {0}'s objective has none of its own variables, only {1}, so every feasible response is a best "
        "one. If the {0} is to decide a variable, declare it at that level",
        level_name(level), name_some(program, columns)));
  }
  return warnings;
}

}  // namespace biperp
