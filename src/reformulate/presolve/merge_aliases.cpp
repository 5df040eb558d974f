#include <cmath>

#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {

bool merge_aliases(PresolveContext& context) {
  Program& program = context.program;
  const std::vector<Usage> usages = context.usages();
  std::vector<bool> is_spent(program.rows.size());
  std::vector<bool> is_taken(program.columns.size());
  std::map<int, Affine> definitions;
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = program.rows[index];
    if (count(row.terms) != 2 || row.lower != 0 || row.upper != 0) continue;
    for (int side = 0; side < 2 && !is_spent[index]; ++side) {
      const auto [alias, rate] = row.terms[side];
      const auto [other, other_rate] = row.terms[1 - side];
      const bool is_free =
          program.columns[alias].lower == -kInfinity && program.columns[alias].upper == kInfinity;
      if (!is_free || !usages[alias].is_plain || !usages[alias].functions.empty() ||
          std::abs(rate) != std::abs(other_rate) || is_taken[alias] || definitions.contains(other)) {
        continue;
      }
      definitions[alias] = {{{other, -other_rate / rate}}, 0};
      is_spent[index] = is_taken[alias] = is_taken[other] = true;
    }
  }
  const bool has_merged = !definitions.empty();
  context.remove_rows(is_spent);
  context.substitute(definitions);
  return has_merged;
}

}  // namespace biperp::presolve
