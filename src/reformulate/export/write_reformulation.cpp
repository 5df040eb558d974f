#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "biperp/error.hpp"
#include "biperp/io.hpp"
#include "io/files/files.hpp"
#include "io/single_level/portable_name.hpp"
#include "io/single_level/renaming.hpp"
#include "io/text/unique_names.hpp"
#include "model/validation.hpp"
#include "model/warnings.hpp"
#include "reformulate/export/monotone_forms.hpp"

namespace biperp {
namespace io {
namespace {

/// Gurobi takes a bare constant in an LP file's objective for a name.
void move_constant_to_column(SingleLevelProblem& flat) {
  Affine& objective = flat.program.objectives[kLeader].linear;
  if (objective.constant == 0) return;
  const int column = flat.program.add({"constant", kLeader, 1, 1});
  objective.terms.push_back({column, std::exchange(objective.constant, 0)});
  flat.comments.emplace_back(
      "the objective's constant is the cost of a further variable, which is fixed at 1");
}

/// Not every reader of MPS files takes a range on a row with products.
void split_quadratic_ranges(Program& program) {
  for (int index = count(program.rows) - 1; index >= 0; --index) {
    Row& row = program.rows[index];
    if (row.products.empty() || row.lower == row.upper || std::isinf(row.upper - row.lower)) continue;
    Row upper{row_name(program, RowIndex(index)) + "_upper", row.level,   row.terms, -kInfinity,
              std::exchange(row.upper, kInfinity),           row.products};
    program.rows.push_back(std::move(upper));
  }
}

void make_names_portable(SingleLevelProblem& flat, const Program& given, bool is_lp,
                         std::vector<std::string>& notes) {
  for (int row = 0; row < count(flat.program.rows); ++row) {
    flat.program.rows[row].name = row_name(flat.program, RowIndex(row));
  }
  const auto spell = [&](const std::string& name) {
    const std::string plain = portable(name);
    const bool is_reserved = is_lp ? is_reserved_in_lp(plain) : is_reserved_in_mps(plain, !flat.sos1.empty());
    return is_reserved ? "_" + plain : plain;
  };
  rename_for_format(flat.program, given, spell, notes);
}

SingleLevelProblem single_level(const Reformulation& reformulation, const ReformulationOptions& options) {
  for (const FollowerBlock& block : reformulation.blocks) {
    if (block.matrix.kind != lcp::MatrixClass::Kind::general) continue;
    throw Error(fmt::format(
        "no single-level form is known for a follower with integers or a matrix that is not monotone "
        "(the part with {}); 'solve' handles it",
        name_some(reformulation.program, block.part.columns)));
  }
  SingleLevelBuilder builder(reformulation.program);
  for (const FollowerBlock& block : reformulation.blocks) {
    if (options.bilinear) {
      add_bilinear_system(reformulation.program, block, builder);
    } else {
      add_exact_conditions(reformulation.program, block, options.margin, builder);
    }
  }
  SingleLevelProblem flat = std::move(builder.flat());
  flat.comments.insert(flat.comments.end(), reformulation.methods.begin(), reformulation.methods.end());
  if (!reformulation.blocks.empty()) {
    flat.comments.push_back(
        options.bilinear
            ? "M is monotone: the bilinear system of Theorem 6, with (M + M') y_bar for 2My"
            : fmt::format("M is monotone: exact conditions, but with >= {} for > 0", options.margin));
  }
  if (options.margin != ReformulationOptions().margin && (options.bilinear || reformulation.blocks.empty())) {
    flat.comments.emplace_back("the margin is not used, since this form has no strict inequalities");
  }
  if (options.bilinear && reformulation.blocks.empty()) {
    flat.comments.emplace_back("the bilinear system is not used, since this follower has a linear form");
  }
  if (std::any_of(flat.program.rows.begin() + count(reformulation.program.rows), flat.program.rows.end(),
                  [](const Row& row) { return !row.products.empty(); })) {
    flat.comments.emplace_back(
        "its multipliers have no bounds, so a solver's tolerances may admit wrong points: check the answer");
  }
  if (reformulation.program.has_products()) {
    flat.comments.emplace_back(
        "the leader's products are written as quadratic terms, which may be nonconvex");
  }
  return flat;
}

}  // namespace
}  // namespace io

std::vector<std::string> write_reformulation(const Model& model, const std::filesystem::path& file,
                                             const ReformulationOptions& options) {
  const std::string extension = io::extension_of(file);
  if (extension != ".lp" && extension != ".mps") {
    throw Error(file.string() + ": a reformulation is written as .lp or .mps");
  }
  if (!(options.margin > 0) || std::isinf(options.margin)) {
    throw Error(fmt::format("the margin is {}, but must be positive and finite", options.margin));
  }
  validate(model.program());
  Reformulation reformulation = reformulate_levels(model.program(), {});
  std::erase_if(reformulation.blocks, [](const FollowerBlock& block) { return !block.needs_handler(); });
  // A reformulation with such blocks, which refer to its rows by index, has no free rows.
  std::erase_if(reformulation.program.rows,
                [](const Row& row) { return std::isinf(row.lower) && std::isinf(row.upper); });
  io::SingleLevelProblem flat = io::single_level(reformulation, options);
  const bool is_lp = extension == ".lp";
  if (is_lp) io::move_constant_to_column(flat);
  io::split_quadratic_ranges(flat.program);

  std::vector<std::string> notes = warnings_about(model.program());
  notes.insert(notes.end(), flat.comments.begin(), flat.comments.end());
  io::make_names_portable(flat, model.program(), is_lp, notes);
  const std::string objective = io::UniqueNames::of(flat.program.rows).claim("objective");
  io::write_file(file, is_lp ? io::lp_text(flat, objective) : io::mps_text(flat, "single_level", objective));
  return notes;
}

}  // namespace biperp
