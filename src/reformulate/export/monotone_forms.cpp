#include "reformulate/export/monotone_forms.hpp"

#include <fmt/format.h>

#include <map>

#include "biperp/error.hpp"
#include "reformulate/levels/systems.hpp"

namespace biperp::io {
namespace {

constexpr int kNone = SingleLevelBuilder::kNone;

/// One equation for each of a part's columns:  gradient = sum of multiplier * constraint.
class Stationarity {
 public:
  /// Starts with the multipliers of the part's rows and bounds.
  Stationarity(const Program& program, const Part& part, SingleLevelBuilder& builder)
      : program_(program), builder_(builder) {
    std::vector<Affine> derivatives = gradient(program.objectives[kFollower], count(program.columns));
    for (const int column : part.columns) equations_[column] = std::move(derivatives[column]);
    for (const int column : part.columns) {
      add_sides({{column, 1}}, builder.column_slacks(column), "mu", program.columns[column].name);
    }
    for (const RowIndex row : part.rows) {
      add_sides(program.rows[row].terms, builder.row_slacks(row), "gamma", row_name(program, row));
    }
  }

  bool has(int column) const { return equations_.contains(column); }

  void add(int multiplier, const SparseVector& constraint, double sign = 1) {
    for (const auto& [column, value] : constraint) {
      if (has(column)) equations_[column].terms.push_back({multiplier, -sign * value});
    }
  }

  /// Returns each column's row.
  std::map<int, int> write() const {
    std::map<int, int> rows;
    for (const auto& [column, equation] : equations_) {
      rows[column] = builder_.add_row("optimal[" + program_.columns[column].name + "]", equation.terms,
                                      -equation.constant, -equation.constant);
    }
    return rows;
  }

 private:
  void add_sides(const SparseVector& terms, SingleLevelBuilder::Slacks slacks, const std::string& symbol,
                 const std::string& name) {
    if (slacks.low != kNone) {
      add(builder_.complement_of(slacks.low, fmt::format("{}[{}]", symbol, name)), terms);
    }
    if (slacks.high != kNone) {
      add(builder_.complement_of(slacks.high, fmt::format("{}_upper[{}]", symbol, name)), terms, -1);
    }
  }

  const Program& program_;
  SingleLevelBuilder& builder_;
  std::map<int, Affine> equations_;
};

void require_the_papers_form(const Program& program, const FollowerBlock& block,
                             const Stationarity& stationarity) {
  const auto refuse = [](const std::string& need) {
    throw Error("the paper's bilinear system needs " + need);
  };
  if (block.matrix.needs_row_scaling || block.matrix.kind == lcp::MatrixClass::Kind::p_matrix) {
    refuse("an M that is monotone as written");
  }
  for (const PairIndex pair : block.part.pairs) {
    const Column& column = program.columns[program.pairs[pair].column];
    if (column.lower != 0 || column.upper != kInfinity) {
      refuse(fmt::format("pairs with y >= 0 alone, and '{}' has other bounds", column.name));
    }
  }
  for (const Product& product : program.objectives[kFollower].products) {
    if (stationarity.has(product.first) || stationarity.has(product.second)) {
      refuse("a linear objective for the follower");
    }
  }
}

}  // namespace

void add_exact_conditions(const Program& program, const FollowerBlock& block, double margin,
                          SingleLevelBuilder& builder) {
  Stationarity stationarity(program, block.part, builder);
  for (const PairIndex index : block.part.pairs) {
    const Pair& pair = program.pairs[index];
    const auto named = [&](const char* symbol) {
      return fmt::format("{}[{}]", symbol, program.columns[pair.column].name);
    };
    const auto add = [&](const char* symbol, const SparseVector& terms, double sign, int zero, int positive) {
      const int multiplier = builder.complement_of(zero, named(symbol));
      if (positive != kNone) builder.require_positive(multiplier, positive, margin);
      stationarity.add(multiplier, terms, sign);
    };
    const SingleLevelBuilder::Slacks room = builder.column_slacks(pair.column);
    const SingleLevelBuilder::Slacks function = builder.function_parts(index);
    // A function that is not zero holds its variable at the bound.
    if (function.low != kNone) add("held_down", {{pair.column, 1}}, -1, kNone, function.low);
    if (function.high != kNone) add("held_up", {{pair.column, 1}}, 1, kNone, function.high);
    // A function at zero cannot fall unless its variable is at the upper bound, nor rise unless at the lower.
    add("delta", pair.function.terms, 1, function.low, room.high);
    add("delta_minus", pair.function.terms, -1, function.high, room.low);
  }
  for (SparseVector row :
       in_units(block.matrix.invariant_rows, std::vector<double>(block.part.columns.size(), 1))) {
    for (Entry& entry : row) entry.index = block.part.columns[entry.index];
    stationarity.add(builder.add_column("eta[" + program.columns[row.front().index].name + "]", -kInfinity),
                     row);
  }
  stationarity.write();
}

void add_bilinear_system(const Program& program, const FollowerBlock& block, SingleLevelBuilder& builder) {
  Stationarity stationarity(program, block.part, builder);
  require_the_papers_form(program, block, stationarity);
  struct Unknown {
    int y_bar;
    int beta;
    Affine offset;        ///< q + Nx
    SparseVector row;     ///< of M
    SparseVector column;  ///< of M
  };
  std::map<int, Unknown> unknowns;
  const auto named = [&](const char* symbol, int y) {
    return fmt::format("{}[{}]", symbol, program.columns[y].name);
  };
  for (const PairIndex index : block.part.pairs) {
    const int y = program.pairs[index].column;
    const Affine& function = program.pairs[index].function;
    unknowns[y].y_bar = builder.add_column(named("y_bar", y), 0);
    unknowns[y].beta = builder.add_column(named("beta", y), 0);
    unknowns[y].offset.constant = function.constant;
    for (const auto& [column, value] : function.terms) {
      (stationarity.has(column) ? unknowns[y].row : unknowns[y].offset.terms).push_back({column, value});
      if (stationarity.has(column)) unknowns[column].column.push_back({y, value});
    }
    stationarity.add(builder.complement_of(builder.function_parts(index).low, named("delta", y)),
                     function.terms);
  }
  const auto in = [&unknowns](int Unknown::*which, SparseVector terms) {
    for (Entry& entry : terms) entry.index = unknowns.at(entry.index).*which;
    return terms;
  };

  const std::string& label = program.columns[block.part.columns.front()].name;
  const int zeta = builder.add_column("zeta[" + label + "]", -kInfinity);
  SparseVector same_value;
  std::vector<Product> same_value_products;
  for (const auto& [y, unknown] : unknowns) {
    SparseVector symmetric = unknown.row;
    append(symmetric, unknown.column);
    compress(symmetric);

    Affine function = unknown.offset;
    append(function.terms, in(&Unknown::y_bar, unknown.row));
    builder.add_pair(unknown.beta, function);
    append(function.terms, in(&Unknown::y_bar, unknown.column));
    append(function.terms, in(&Unknown::beta, unknown.column), -1);
    builder.add_pair(unknown.y_bar, function);

    if (!symmetric.empty()) {
      stationarity.add(builder.add_column(named("eta", y), -kInfinity), symmetric);
      append(symmetric, in(&Unknown::y_bar, symmetric), -1);
      builder.add_row(named("same_face", y), symmetric, 0, 0);
    }
    stationarity.add(zeta, {{y, unknown.offset.constant}});
    append(same_value, {{y, 1}, {unknown.y_bar, -1}}, unknown.offset.constant);
    for (const auto& [x, value] : unknown.offset.terms) {
      same_value_products.insert(same_value_products.end(), {{x, y, value}, {x, unknown.y_bar, -value}});
    }
  }

  IndexedVector<RowIndex, Row>& rows = builder.flat().program.rows;
  const int row = builder.add_row("same_value[" + label + "]", same_value, 0, 0);
  rows[row].products = same_value_products;
  const std::map<int, int> equations = stationarity.write();
  for (const auto& [y, unknown] : unknowns) {
    for (const auto& [x, value] : unknown.offset.terms) {
      rows[equations.at(y)].products.push_back({x, zeta, -value});
    }
  }
}

}  // namespace biperp::io
