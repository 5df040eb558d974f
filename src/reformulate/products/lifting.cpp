#include "reformulate/products/lifting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <utility>

#include "reformulate/products/cancellation.hpp"
#include "reformulate/products/product_table.hpp"
#include "reformulate/products/squares.hpp"

namespace biperp {
namespace {

/// How many product columns of each kind some expressions got.
struct ProductTally {
  int squares = 0;
  int switches = 0;
  int nonconvex = 0;

  void describe(const std::string& place, std::vector<std::string>& lines) const {
    const auto add = [&](int number, const char* kind, const char* method) {
      if (number > 0) {
        lines.push_back(fmt::format("{}: {} {}{}, {}", place, number, kind, number > 1 ? "s" : "", method));
      }
    };
    add(squares, "convex term", "bounded by tangents and solved exactly");
    add(switches, "product", "with a binary, solved exactly by branching on that");
    add(nonconvex, "nonconvex product", "branched on within the factors' ranges");
  }
};

class Lifting {
 public:
  explicit Lifting(Program& program) : program_(program), table_(program) {}

  /// Moves the products into the terms. `sense` is as sense_of() has it.
  void lift(std::vector<Product>& products, SparseVector& terms, double sense, ProductTally& tally) {
    if (products.empty()) return;
    ConvexSplit split{{}, std::exchange(products, {})};
    const double sign = sense < 0 ? -1 : 1;
    for (Product& product : split.rest) product.value *= sign;
    if (sense != 0) split = split_off_squares(split.rest);
    const auto add = [&](const SparseVector& first, const SparseVector& second, double weight, int& kind) {
      const Column& column = program_.columns[first.front().index];
      if (count(first) == 1 && first == second && column.is_binary()) {
        terms.push_back({first.front().index, sign * weight * column.nonzero_value()});
        return;
      }
      append(terms, {table_.add(program_, first, second)}, sign * weight);
      ++kind;
    };
    for (const auto& [weight, form] : split.squares) add(form, form, weight, tally.squares);
    std::erase_if(split.rest, [&](const Product& product) {
      const SparseVector factor{{product.first, 1}};
      if (product.first == product.second) add(factor, factor, product.value, tally.nonconvex);
      return product.first == product.second;
    });
    for (const auto& [column, form] : factor_out_columns(program_, split.rest)) {
      add({{column, 1}}, form, 1, program_.columns[column].is_binary() ? tally.switches : tally.nonconvex);
    }
    compress(terms);
  }

  /// A policy clause compares the follower's cost with a policy's. The first has each price times its
  /// quantity. If the policy moves with the leader's choice, the second has each price times each parameter
  /// of the constraints.
  void lift_prices(const Subproblem& subproblem, ProductTally& tally) {
    for (auto [price, quantity] : priced_quantities(subproblem)) {
      for (Entry& term : quantity) term.index = subproblem.origin[term.index];
      compress(quantity);
      std::vector<SparseVector> partners{std::move(quantity)};
      for (const int parameter : moving_parameters(subproblem)) partners.push_back({{parameter, 1}});
      const bool is_switch = subproblem.program.columns[price].is_binary();
      for (const SparseVector& partner : partners) {
        in_clauses_.insert(table_.add(program_, {{subproblem.origin[price], 1}}, partner).index);
        ++(is_switch ? tally.switches : tally.nonconvex);
      }
    }
  }

  /// Notes for each product column the directions in which it helps the objective or some constraint.
  void mark_needed_sides() {
    std::vector<std::array<bool, 2>> helps(program_.columns.size());  // Too low, and too high.
    const auto see = [&helps](const SparseVector& terms, double sense) {
      for (const auto& [column, value] : terms) {
        if (sense * value >= 0) helps[column][0] = true;
        if (sense * value <= 0) helps[column][1] = true;
      }
    };
    see(program_.objectives[kLeader].linear.terms, program_.objectives[kLeader].sign());
    for (const Row& row : program_.rows) see(row.terms, row.level == kLeader ? sense_of(row) : 0);
    for (const Pair& pair : program_.pairs) see(pair.function.terms, 0);
    for (const int column : in_clauses_) helps[column] = {true, true};
    for (const ProductColumn& product : program_.product_columns) {
      see(product.first, 0);
      see(product.second, 0);
    }
    for (ProductColumn& product : program_.product_columns) {
      product.needs_floor = helps[product.column][0];
      product.needs_ceiling = helps[product.column][1];
    }
  }

 private:
  /// In the whole program's columns. A policy with only integers is constant.
  static std::set<int> moving_parameters(const Subproblem& subproblem) {
    const std::vector<Column>& columns = subproblem.program.columns;
    std::set<int> parameters;
    if (std::ranges::all_of(std::span(columns).first(subproblem.own_columns), &Column::is_integer)) {
      return parameters;
    }
    const auto see = [&](const SparseVector& terms) {
      for (const Entry& term : subproblem.parametric(terms)) parameters.insert(subproblem.origin[term.index]);
    };
    for (const Row& row : subproblem.program.rows) see(row.terms);
    for (const Pair& pair : subproblem.program.pairs) see(pair.function.terms);
    return parameters;
  }

  Program& program_;
  ProductTable table_;
  std::set<int> in_clauses_;
};

}  // namespace

std::map<int, SparseVector> priced_quantities(const Subproblem& subproblem) {
  std::map<int, SparseVector> quantities;
  for (const auto& [own, price, value] : subproblem.program.objectives[kFollower].products) {
    quantities[price].push_back({own, value});
  }
  return quantities;
}

std::vector<std::string> lift_products(Program& program, const std::vector<FollowerBlock>& blocks) {
  std::vector<std::string> lines;
  Lifting lifting(program);
  ProductTally in_objective;
  Objective& objective = program.objectives[kLeader];
  lifting.lift(objective.products, objective.linear.terms, objective.sign(), in_objective);
  in_objective.describe("products in the leader's objective", lines);

  ProductTally in_rows;
  for (Row& row : program.rows) lifting.lift(row.products, row.terms, sense_of(row), in_rows);
  in_rows.describe("products in the leader's rows", lines);

  if (program.levels() > 1 && !program.objectives[kFollower].products.empty()) {
    std::vector<Subproblem> subproblems;
    SubproblemExtractor extractor(program);
    for (const FollowerBlock& block : blocks) {
      if (block.needs_handler() && block.matrix.kind == lcp::MatrixClass::Kind::general) {
        subproblems.push_back(extractor(block.part));
      }
    }
    ProductTally in_follower;
    for (const Subproblem& subproblem : subproblems) lifting.lift_prices(subproblem, in_follower);
    in_follower.describe("products in the follower's objective", lines);
  }
  if (!program.product_columns.empty()) lifting.mark_needed_sides();
  return lines;
}

}  // namespace biperp
