#include "app/api/wider_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reformulate/rounded_rows.hpp"

namespace biperp {
namespace {

std::string warning_about(const WidenedProgram& widened) {
  const auto& rows = widened.program.rows;
  const RowIndex first = widened.rows.front();
  const auto earlier = std::count_if(rows.begin(), rows.begin() + first.value(),
                                     [&](const Row& row) { return row.level == rows[first].level; });
  const std::string label = row_label(rows[first], static_cast<int>(earlier) + 1);
  const int others = count(widened.rows) - 1;
  return fmt::format(
      "the rows cannot be met exactly, but nearly, as if their data had been rounded; {} widened by about "
      "1e-9 of the terms",
      others == 0 ? label + " was" : fmt::format("{} and {} more were", label, others));
}

}  // namespace

std::optional<UncheckedResult> solve_with_wider_rows(const Program& program, const Options& options,
                                                     const SolveContext& context, SolveSettings settings) {
  const std::optional<WidenedProgram> widened = widen_rounded_rows(program, context);
  if (!widened) return std::nullopt;
  if (options.on_warning) options.on_warning(warning_about(*widened));
  settings.search_name += " with wider rows";
  settings.hooks.dispatch = {};
  settings.on_start = {};
  return optimize(reformulate(widened->program, context, settings.techniques), context, settings);
}

}  // namespace biperp
