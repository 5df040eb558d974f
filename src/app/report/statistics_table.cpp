#include "app/report/statistics_table.hpp"

#include <fmt/format.h>

#include "app/report/html.hpp"
#include "app/report/table.hpp"
#include "math/util/linear.hpp"

namespace biperp::report {
namespace {

Table statistics_table(const Result& result) {
  Table table{"statistics",
              "Statistics",
              {{"name", "step"}, {"calls", "calls"}, {"successes", "successes"}, {"seconds", "seconds"}},
              {}};
  for (const auto& [group, name, calls, successes, seconds] : result.statistics) {
    table.rows.push_back({{fmt::format("{}: {}", group, name), static_cast<double>(calls),
                           static_cast<double>(successes), fmt::format("{:.3f}", seconds)}});
  }
  return table;
}

}  // namespace

std::string statistics_text(const Result& result) {
  return result.statistics.empty() ? "" : "\n" + to_text(statistics_table(result), count(result.statistics));
}

std::string statistics_section(const Result& result) {
  return result.statistics.empty() ? "" : section("Statistics", table_html(statistics_table(result)));
}

}  // namespace biperp::report
