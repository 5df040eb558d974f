#include "reformulate/levels/kkt.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "reformulate/products/switches.hpp"

namespace biperp {
namespace {

/// Adds the row's multipliers and their pairs. Returns λ - μ.
SparseVector add_multipliers(Program& program, RowIndex index, int level, KktPairs& kkt) {
  const std::string name = row_name(program, index);
  Row& row = program.rows[index];
  SparseVector net;
  const auto add = [&](const std::string& prefix, double least, double side, double bound) {
    const int multiplier = program.add({prefix + "[" + name + "]", level, least, kInfinity});
    kkt.constraints.push_back(program.pairs.end_index());
    program.pairs.push_back({row.name, level, multiplier, {scaled(row.terms, side), -side * bound}});
    net.push_back({multiplier, side});
  };
  if (row.lower == row.upper) {
    add("lambda", -kInfinity, 1, row.lower);
  } else {
    if (std::isfinite(row.lower)) add("lambda", 0, 1, row.lower);
    if (std::isfinite(row.upper)) add("mu", 0, -1, row.upper);
  }
  row.lower = -kInfinity;
  row.upper = kInfinity;
  return net;
}

/// Adds the row's multipliers, and their terms in each column's stationarity condition. Returns λ - μ.
SparseVector price_row(Program& program, ProductTable& table, const Part& part, RowIndex row, KktPairs& kkt,
                       std::vector<Affine>& stationarity) {
  const int level = program.levels() - 2;
  const SparseVector terms = program.rows[row].terms;
  const std::map<int, SparseVector> switched = factor_out_columns(program, program.rows[row].products);
  replace_by_switches(program, table, row, level);
  SparseVector net = add_multipliers(program, row, level, kkt);
  for (const auto& [column, value] : terms) append(stationarity[column].terms, net, -value);
  for (const auto& [binary, form] : switched) {
    const auto is_own = [&part](const Entry& term) {
      return std::ranges::binary_search(part.columns, term.index);
    };
    if (net.empty() || std::ranges::none_of(form, is_own)) continue;
    const SparseVector switched_net = add_switch(program, table, binary, net, level);
    for (const auto& [column, value] : form) append(stationarity[column].terms, switched_net, -value);
  }
  return net;
}

}  // namespace

std::vector<FollowerBlock> replace_by_kkt(Program& program, const std::vector<Part>& parts) {
  const int level = program.levels() - 1;
  const int old_columns = count(program.columns);
  const double sign = program.objectives[level].sign();
  std::vector<Affine> stationarity = gradient(program.objectives[level], old_columns);
  IndexedVector<RowIndex, int> dual_column(program.rows.size(), -1);
  for (int column = 0; column < old_columns; ++column) {
    if (program.columns[column].dual_of >= 0) dual_column[program.columns[column].dual_of] = column;
  }

  std::vector<FollowerBlock> blocks;
  ProductTable table(program);
  for (const Part& part : parts) {
    KktPairs kkt;
    move_to_level(program, part, level - 1);
    for (const RowIndex row : part.rows) {
      const SparseVector net = price_row(program, table, part, row, kkt, stationarity);
      if (dual_column[row] < 0) continue;
      SparseVector link{{dual_column[row], 1}};
      append(link, net, -sign);
      program.rows.push_back({"define_" + program.columns[dual_column[row]].name, kLeader, link, 0, 0});
      program.columns[dual_column[row]].dual_of = -1;
    }
    for (const int column : part.columns) {
      compress(stationarity[column].terms);
      kkt.stationarity.push_back(program.pairs.end_index());
      program.pairs.push_back({"", level - 1, column, std::move(stationarity[column])});
    }
    blocks.push_back({.part = {part.columns, {}, {}}, .kkt = std::move(kkt)});
  }
  return blocks;
}

}  // namespace biperp
