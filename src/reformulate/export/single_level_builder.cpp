#include "reformulate/export/single_level_builder.hpp"

#include <cmath>
#include <utility>

namespace biperp::io {

SingleLevelBuilder::SingleLevelBuilder(const Program& program) {
  flat_.program = {program.columns, program.rows, {}, {program.objectives[kLeader]}};
  for (const Pair& pair : program.pairs) function_parts_.push_back(add_pair(pair.column, pair.function));
  for (const ProductColumn& product : program.product_columns) add_switch(product);
}

/// A column in [0, 1] that is 1 where the binary is not 0. Other solvers take no other as an indicator.
int SingleLevelBuilder::indicator_of(int binary) {
  const Column column = flat_.program.columns[binary];
  if (column.lower == 0 && column.upper == 1) return binary;
  const auto [place, is_new] = stand_ins_.try_emplace(binary);
  if (is_new) {
    const std::string name = "on[" + column.name + "]";
    place->second = flat_.program.add({name, kLeader, 0, 1, 1});
    add_row("define_" + name, {{binary, 1}, {place->second, -column.nonzero_value()}}, 0, 0);
  }
  return place->second;
}

void SingleLevelBuilder::add_switch(const ProductColumn& product) {
  const auto [binary, factor] = product.first.front();
  const int indicator = indicator_of(binary);
  const std::string name = flat_.program.columns[product.column].name;
  SparseVector while_on = scaled(product.second, -factor * flat_.program.columns[binary].nonzero_value());
  while_on.push_back({product.column, 1});
  flat_.indicators[add_row("off_" + name, {{product.column, 1}}, 0, 0)] = {indicator, 0};
  flat_.indicators[add_row("on_" + name, std::move(while_on), 0, 0)] = {indicator, 1};
}

int SingleLevelBuilder::add_column(const std::string& name, double lower, double upper) {
  return flat_.program.add({name, kLeader, lower, upper});
}

int SingleLevelBuilder::add_row(const std::string& name, SparseVector terms, double lower, double upper) {
  compress(terms);
  flat_.program.rows.push_back({name, kLeader, std::move(terms), lower, upper});
  return count(flat_.program.rows) - 1;
}

// slack = side * (terms - bound)
int SingleLevelBuilder::slack_of(const std::string& name, const SparseVector& terms, double bound,
                                 double side) {
  if (std::isinf(bound)) return kNone;
  const bool is_a_column = count(terms) == 1 && side * terms[0].value == 1 && bound == 0;
  if (is_a_column && flat_.program.columns[terms[0].index].lower == 0) return terms[0].index;
  const std::string slack_name = (side > 0 ? "above[" : "below[") + name + "]";
  const int slack = add_column(slack_name, 0);
  SparseVector row = terms;
  row.push_back({slack, -side});
  add_row("define_" + slack_name, std::move(row), bound, bound);
  return slack;
}

SingleLevelBuilder::Slacks SingleLevelBuilder::column_slacks(int column) {
  const auto [place, is_new] = column_slacks_.try_emplace(column);
  const Column found = flat_.program.columns[column];
  if (is_new) {
    place->second = {slack_of(found.name, {{column, 1}}, found.lower, 1),
                     slack_of(found.name, {{column, 1}}, found.upper, -1)};
  }
  return place->second;
}

SingleLevelBuilder::Slacks SingleLevelBuilder::row_slacks(RowIndex row) {
  const Row found = flat_.program.rows[row];
  const std::string name = row_name(flat_.program, row);
  return {slack_of(name, found.terms, found.lower, 1), slack_of(name, found.terms, found.upper, -1)};
}

int SingleLevelBuilder::complement_of(int slack, const std::string& name) {
  const int column = add_column(name, 0);
  if (slack != kNone) flat_.sos1.push_back({slack, column});
  return column;
}

void SingleLevelBuilder::require_positive(int column, int needed, double margin) {
  const std::string name = flat_.program.columns[column].name;
  const int binary = flat_.program.add({"use_" + name, kLeader, 0, 1, 1});
  flat_.indicators[add_row("allow_" + name, {{needed, 1}}, margin, kInfinity)] = {binary, 1};
  flat_.indicators[add_row("forbid_" + name, {{column, 1}}, -kInfinity, 0)] = {binary, 0};
}

SingleLevelBuilder::Slacks SingleLevelBuilder::add_pair(int column, const Affine& function) {
  const std::string name = flat_.program.columns[column].name;
  const Slacks room = column_slacks(column);
  Slacks parts;
  SparseVector terms = function.terms;
  if (room.low != kNone) terms.push_back({parts.low = complement_of(room.low, "w[" + name + "]"), -1});
  if (room.high != kNone) {
    terms.push_back({parts.high = complement_of(room.high, "w_minus[" + name + "]"), 1});
  }
  add_row("pair[" + name + "]", std::move(terms), -function.constant, -function.constant);
  return parts;
}

}  // namespace biperp::io
