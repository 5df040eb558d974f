#include <fmt/format.h>

#include <cmath>

#include "biperp/error.hpp"
#include "io/bip/lexer.hpp"
#include "io/formats.hpp"
#include "io/text/algebra.hpp"

namespace biperp::io {
namespace {

std::string label(const std::string& name) { return name.empty() ? "" : spelled(name) + ": "; }

/// The bounds as the end of a statement, but for a range, which has a form of its own.
std::string one_sided(double lower, double upper) {
  if (lower == upper) return " = " + number_text(lower);
  return std::isfinite(lower) ? " >= " + number_text(lower) : " <= " + number_text(upper);
}

bool is_range(double lower, double upper) {
  return std::isfinite(lower) && std::isfinite(upper) && lower < upper;
}

std::string declaration(const Column& column) {
  std::string text = "  var " + spelled(column.name) + (column.is_integer() ? " integer" : "");
  if (is_range(column.lower, column.upper)) {
    text += fmt::format(" in [{}, {}]", number_text(column.lower), number_text(column.upper));
  } else if (std::isfinite(column.lower) || std::isfinite(column.upper)) {
    text += one_sided(column.lower, column.upper);
  }
  return text + "\n";
}

std::string statement(const Row& row, const std::vector<std::string>& names) {
  const std::string body = SumWriter(names).add(row.terms).add(row.products).text();
  if (!is_range(row.lower, row.upper)) {
    return fmt::format("  {}{}{}\n", label(row.name), body, one_sided(row.lower, row.upper));
  }
  return fmt::format("  {}{} <= {} <= {}\n", label(row.name), number_text(row.lower), body,
                     number_text(row.upper));
}

std::string statement(const Objective& objective, const std::vector<std::string>& names) {
  const std::string sum = SumWriter(names)
                              .add(objective.linear.terms)
                              .add(objective.products)
                              .add(objective.linear.constant)
                              .text();
  return fmt::format("  {} {}\n", objective.maximize ? "maximize" : "minimize", sum);
}

}  // namespace

std::string write_bip(const Program& program) {
  std::vector<std::string> names;
  for (const Column& column : program.columns) {
    names.push_back(column.dual_of < 0 ? spelled(column.name)
                                       : "dual(" + spelled(program.rows[column.dual_of].name) + ")");
  }
  std::string text;
  for (int level = 0; level < program.levels(); ++level) {
    text += level == kLeader ? "leader\n" : "follower\n";
    for (const Column& column : program.columns) {
      if (column.level == level && column.dual_of < 0) text += declaration(column);
    }
    text += statement(program.objectives[level], names);
    for (const Row& row : program.rows) {
      if (row.level == level) text += statement(row, names);
    }
    for (const Pair& pair : program.pairs) {
      if (pair.level != level) continue;
      if (program.columns[pair.column].dual_of >= 0) {
        throw Error("it cannot hold a pair whose variable is a dual()");
      }
      text += fmt::format("  {}{} complements {}\n", label(pair.name), names[pair.column],
                          SumWriter(names).add(pair.function.terms).add(pair.function.constant).text());
    }
  }
  return text;
}

}  // namespace biperp::io
