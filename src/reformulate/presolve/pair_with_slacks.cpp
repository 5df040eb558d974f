#include <cmath>
#include <utility>

#include "reformulate/presolve/reductions.hpp"

namespace biperp::presolve {
namespace {

bool is_nonnegative_alone(const Column& column) { return column.lower == 0 && column.upper == kInfinity; }

}  // namespace

bool pair_with_slacks(PresolveContext& context) {
  Program& program = context.program;
  std::vector<Usage> usages = context.usages();
  std::vector<bool> is_spent(program.rows.size());
  std::map<int, Affine> definitions;
  for (Pair& pair : program.pairs) {
    const int slack = pair.column;
    const Usage& usage = usages[slack];
    const bool is_slack = usage.pairs == 1 && usage.functions.empty() && count(usage.rows) == 1 &&
                          !usage.is_in_product && !program.columns[slack].is_integer() &&
                          is_nonnegative_alone(program.columns[slack]);
    const bool is_simple =
        count(pair.function.terms) == 1 && pair.function.constant == 0 && !pair.has_leeway();
    if (!is_slack || !is_simple) continue;
    const auto [x, rate] = pair.function.terms.front();
    const auto [index, entry] = usage.rows.front();
    const Row& equation = program.rows[index];
    const bool is_available = usages[x].is_plain && rate > 0 && is_nonnegative_alone(program.columns[x]);
    if (!is_available || equation.lower != equation.upper || is_spent[index]) continue;

    Affine& definition = definitions[slack] = {scaled(equation.terms, -1 / entry), equation.lower / entry};
    std::erase_if(definition.terms, [slack](const Entry& term) { return term.index == slack; });
    // The rate keeps the product of the two sides as it was.
    pair.function = {{{slack, rate}}, 0};
    pair.column = x;
    usages[x].is_plain = false;
    is_spent[index] = true;
  }
  const bool has_changed = !definitions.empty();
  context.remove_rows(is_spent);
  context.substitute(definitions);
  return has_changed;
}

}  // namespace biperp::presolve
