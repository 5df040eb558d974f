#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "biperp/error.hpp"
#include "io/formats.hpp"
#include "io/mps/mps.hpp"
#include "io/single_level/portable_name.hpp"
#include "io/single_level/renaming.hpp"
#include "io/single_level/single_level_problem.hpp"
#include "io/text/algebra.hpp"
#include "io/text/unique_names.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

void require_writable_name(const std::string& name) {
  if (printable(name) != name || name.find(' ') != std::string::npos || name.starts_with('*') ||
      name.starts_with('@')) {
    throw Error(fmt::format("it cannot hold the name {}: names have no spaces, and do not start with * or @",
                            in_quotes(name)));
  }
}

void require_linear_bilevel(const Program& program) {
  const auto refuse = [](const std::string& what) { throw Error("it cannot hold " + what); };
  const auto require_small = [&refuse](double lower, double upper, const std::string& owner) {
    for (const double bound : {lower, upper}) {
      if (std::isfinite(bound) && std::abs(bound) >= kNoBound) {
        refuse(fmt::format("the bound {} of {}", bound, in_quotes(owner)));
      }
    }
  };
  if (program.levels() > kThirdLevel) refuse("a third level");
  if (program.has_duals()) refuse("dual()");
  if (!program.pairs.empty()) {
    refuse(pair_label(program, PairIndex(0)) + "; 'reformulate' writes pairs as SOS1 sets");
  }
  require_no_products(program);
  for (const Column& column : program.columns) {
    require_writable_name(column.name);
    require_small(column.lower, column.upper, column.name);
  }
  for (const Row& row : program.rows) {
    require_writable_name(row.name);
    require_small(row.lower, row.upper, row.name);
    if (const double width = row.upper - row.lower; std::isfinite(width) && width >= kNoBound) {
      refuse(fmt::format("the range {} of {}", width, in_quotes(row.name)));
    }
  }
}

/// MibS ignores OBJSENSE, and the constant in the objective.
void suit_objective_to_mibs(SingleLevelProblem& flat, Notes& notes) {
  Objective& objective = flat.program.objectives[kLeader];
  if (objective.maximize) {
    objective = {false, {scaled(objective.linear.terms, -1), -objective.linear.constant}, {}};
    flat.comments.emplace_back(
        "the leader minimizes the negative of its objective, since MibS ignores OBJSENSE");
    notes.push_back(flat.comments.back() + "; so the optimal value changes sign");
  }
  if (objective.linear.constant != 0) {
    notes.push_back(fmt::format(
        "the constant {} in the leader's objective is written, but MibS leaves it out of its value",
        number_text(objective.linear.constant)));
  }
}

/// In the dialect of BOBILib, where the follower minimises.
std::string auxiliary_text(const Program& program, const std::filesystem::path& file) {
  const Objective objective = program.levels() > kFollower ? program.objectives[kFollower] : Objective();
  const std::vector<double> costs = to_dense(objective.linear.terms, count(program.columns));
  std::string columns;
  std::string rows;
  for (int index = 0; index < count(costs); ++index) {
    const Column& column = program.columns[index];
    if (column.level == kFollower) {
      columns += column.name + " " + number_text(objective.sign() * costs[index]) + "\n";
    }
  }
  for (const Row& row : program.rows) rows += row.level == kFollower ? row.name + "\n" : "";
  return fmt::format(
      "@NUMVARS\n{}\n@NUMCONSTRS\n{}\n@VARSBEGIN\n{}@VARSEND\n@CONSTRSBEGIN\n{}@CONSTRSEND\n@NAME\n{}\n@"
      "MPS\n{}\n",
      std::ranges::count(columns, '\n'), std::ranges::count(rows, '\n'), columns, rows,
      printable(file.stem().string()), printable(file.filename().string()));
}

}  // namespace

Texts write_bilevel(const Program& program, const std::filesystem::path& file, Notes& notes) {
  require_linear_bilevel(program);
  note_follower_objective(program, notes);
  SingleLevelProblem flat;
  flat.program = program;
  std::erase_if(flat.program.rows,
                [](const Row& row) { return std::isinf(row.lower) && std::isinf(row.upper); });
  if (flat.program.rows.size() < program.rows.size()) notes.emplace_back("rows with no bounds are left out");
  UniqueNames names = UniqueNames::of(program.rows);
  for (int row = 0; row < count(flat.program.rows); ++row) {
    if (flat.program.rows[row].name.empty()) {
      flat.program.rows[row].name = names.claim(row_name(flat.program, RowIndex(row)));
    }
  }
  const auto spell = [](const std::string& name) {
    return is_reserved_in_mps(name, false) ? "_" + name : name;
  };
  rename_for_format(flat.program, program, spell, notes);
  suit_objective_to_mibs(flat, notes);
  return {mps_text(flat, printable(file.stem().string()), names.claim("objective")),
          auxiliary_text(flat.program, file)};
}

}  // namespace biperp::io
