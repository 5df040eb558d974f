#include "reformulate/products/switches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace biperp {

SparseVector add_switch(Program& program, ProductTable& table, int binary, const SparseVector& form,
                        int level) {
  const auto is_leaders = [&program](const Entry& term) {
    return program.columns[term.index].level == kLeader;
  };
  if (level == kLeader || (is_leaders({binary, 1}) && std::ranges::all_of(form, is_leaders))) {
    return {table.add(program, {{binary, 1}}, form)};
  }
  const double on = program.columns[binary].nonzero_value();
  const std::string name = fmt::format("switch[{}]", count(program.rows) + 1);
  SparseVector split = form;
  SparseVector value;
  for (const double sign : {1.0, -1.0}) {
    // The form has a part of this sign only if some term can have it.
    const auto can_have_sign = [&](const Entry& term) {
      const Column& column = program.columns[term.index];
      return sign * term.value > 0 ? column.upper > 0 : column.lower < 0;
    };
    if (std::ranges::none_of(form, can_have_sign)) continue;
    const char* const side = sign > 0 ? "plus" : "minus";
    const int while_on = program.add({fmt::format("{}.on_{}", name, side), level, 0});
    const int while_off = program.add({fmt::format("{}.off_{}", name, side), level, 0});
    program.pairs.push_back({"", level, while_on, {{{binary, -1 / on}}, 1}});
    program.pairs.push_back({"", level, while_off, {{{binary, 1 / on}}, 0}});
    append(split, {{while_on, 1}, {while_off, 1}}, -sign);
    value.push_back({while_on, sign * on});
  }
  program.rows.push_back({name, level, std::move(split), 0, 0});
  return value;
}

void replace_by_switches(Program& program, ProductTable& table, RowIndex row, int level) {
  if (program.rows[row].products.empty()) return;
  for (const auto& [binary, form] :
       factor_out_columns(program, std::exchange(program.rows[row].products, {}))) {
    const SparseVector value = add_switch(program, table, binary, form, level);
    append(program.rows[row].terms, value);
  }
  compress(program.rows[row].terms);
}

}  // namespace biperp
