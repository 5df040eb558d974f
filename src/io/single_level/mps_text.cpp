#include <fmt/format.h>

#include <cmath>

#include "io/single_level/single_level_problem.hpp"
#include "io/text/algebra.hpp"

namespace biperp::io {
namespace {

/// The fields stand where the fixed layout wants them, as far as their lengths allow.
std::string line(std::string_view type, std::string_view first, std::string_view second,
                 std::string_view third = "") {
  std::string text = fmt::format(" {:<2} {:<8}  {:<8}  {}", type, first, second, third);
  text.erase(text.find_last_not_of(' ') + 1);
  return text + "\n";
}

/// A range is written as one end and a width. This is the end from which the other comes back exactly.
char type_of(const Row& row) {
  if (row.lower == row.upper) return 'E';
  if (std::isinf(row.lower)) return 'L';
  return std::isinf(row.upper) || row.lower + (row.upper - row.lower) == row.upper ? 'G' : 'L';
}

std::string columns_section(const Program& program, const std::string& objective) {
  std::vector<std::string> entries(program.columns.size());
  const auto add = [&](const std::string& row, const SparseVector& terms) {
    for (const auto& [column, value] : terms) {
      entries[column] += line("", program.columns[column].name, row, number_text(value));
    }
  };
  add(objective, program.objectives[kLeader].linear.terms);
  for (const Row& row : program.rows) add(row.name, row.terms);

  std::string text = "COLUMNS\n";
  bool in_integers = false;
  const auto mark = [&](bool is_integer) {
    if (is_integer != in_integers) {
      text +=
          line("", "MARKER", "'MARKER'", is_integer ? "               'INTORG'" : "               'INTEND'");
    }
    in_integers = is_integer;
  };
  for (int column = 0; column < count(entries); ++column) {
    mark(program.columns[column].is_integer());
    text +=
        entries[column].empty() ? line("", program.columns[column].name, objective, "0") : entries[column];
  }
  mark(false);
  return text;
}

std::string constants_sections(const Program& program, const std::string& objective, UniqueNames& set_names) {
  const std::string constant_set = set_names.claim("RHS");
  const std::string range_set = set_names.claim("RANGE");
  std::string constants = "RHS\n";
  std::string ranges;
  const double offset = program.objectives[kLeader].linear.constant;
  if (offset != 0) constants += line("", constant_set, objective, number_text(-offset));
  for (const Row& row : program.rows) {
    const double constant = type_of(row) == 'L' ? row.upper : row.lower;
    const double width = row.upper - row.lower;
    if (constant != 0) constants += line("", constant_set, row.name, number_text(constant));
    if (width > 0 && std::isfinite(width)) ranges += line("", range_set, row.name, number_text(width));
  }
  return constants + (ranges.empty() ? "" : "RANGES\n" + ranges);
}

std::string bounds_section(const Program& program, const std::string& set) {
  std::string text = "BOUNDS\n";
  for (const Column& column : program.columns) {
    if (std::isinf(column.lower)) {
      text += line(std::isinf(column.upper) ? "FR" : "MI", set, column.name);
    } else if (column.lower != 0) {
      text += line("LO", set, column.name, number_text(column.lower));
    }
    if (std::isfinite(column.upper)) {
      text += line("UP", set, column.name, number_text(column.upper));
    } else if (column.is_integer() && std::isfinite(column.lower)) {
      text += line("PL", set, column.name);
    }
  }
  return text;
}

std::string extensions(const SingleLevelProblem& flat, UniqueNames& set_names) {
  const auto name = [&flat](int column) { return flat.program.columns[column].name; };
  std::string text = flat.sos1.empty() ? "" : "SOS\n";
  for (int set = 0; set < count(flat.sos1); ++set) {
    text += line("S1", set_names.claim(fmt::format("set{}", set + 1)), "");
    text += line("", name(flat.sos1[set][0]), "1") + line("", name(flat.sos1[set][1]), "2");
  }
  // The objective has x'Qx / 2, and lists one triangle of Q. A row has x'Qx, and lists all of Q.
  const std::vector<Product>& in_objective = flat.program.objectives[kLeader].products;
  text += in_objective.empty() ? "" : "QUADOBJ\n";
  for (const auto& [first, second, value] : in_objective) {
    text += line("", name(first), name(second), number_text(first == second ? 2 * value : value));
  }
  for (const Row& row : flat.program.rows) {
    text += row.products.empty() ? "" : "QCMATRIX      " + row.name + "\n";
    for (const auto& [first, second, value] : row.products) {
      text += line("", name(first), name(second), number_text(first == second ? value : value / 2));
      if (first != second) text += line("", name(second), name(first), number_text(value / 2));
    }
  }
  text += flat.indicators.empty() ? "" : "INDICATORS\n";
  for (const auto& [row, indicator] : flat.indicators) {
    text += line("IF", flat.program.rows[row].name, name(indicator.column), std::to_string(indicator.value));
  }
  return text;
}

}  // namespace

std::string mps_text(const SingleLevelProblem& flat, const std::string& name, const std::string& objective) {
  const Program& program = flat.program;
  std::string text;
  for (const std::string& comment : flat.comments) text += "* " + comment + "\n";
  text += "NAME          " + name + "\n";
  if (program.objectives[kLeader].maximize) text += "OBJSENSE\n    MAX\n";
  text += "ROWS\n" + line("N", objective, "");
  for (const Row& row : program.rows) text += line(std::string(1, type_of(row)), row.name, "");
  UniqueNames set_names = flat.set_names();
  text += columns_section(program, objective);
  text += constants_sections(program, objective, set_names);
  text += bounds_section(program, set_names.claim("BOUND"));
  return text + extensions(flat, set_names) + "ENDATA\n";
}

}  // namespace biperp::io
