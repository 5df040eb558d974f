// The transport family, and its exact answer by a plain branch and bound over the pairs, in fractions.
#include <algorithm>
#include <cmath>

#include "studies/exact_tableau.hpp"
#include "studies/families.hpp"
#include "support/transport.hpp"

namespace biperp::studies {
namespace {

/// Each pair's column is free or in [0, infinity), and each row is an equation.
class PatternSearch {
 public:
  explicit PatternSearch(const Program& program)
      : cost_{exactly(program.objectives[kLeader].linear.terms), {}} {
    const auto side = [](double bound) {
      return std::isinf(bound) ? std::nullopt : std::optional(Rational(bound));
    };
    ExactTableau root;
    for (const Column& column : program.columns) root.add_column({side(column.lower), side(column.upper)});
    for (const Row& row : program.rows) root.add_row(exactly(row.terms), {side(row.lower), side(row.upper)});
    for (const Pair& pair : program.pairs) {
      const std::optional<Rational> zero = side(-pair.function.constant);
      const bool is_equation = std::isinf(program.columns[pair.column].lower);
      const int function =
          root.add_row(exactly(pair.function.terms), {zero, is_equation ? zero : std::nullopt});
      if (!is_equation) pairs_.push_back({pair.column, function});
    }
    search(root);
  }

  double optimum() const { return exact::to_double(best_.value_or(0)); }

 private:
  static Terms exactly(const SparseVector& vector) {
    Terms terms;
    for (const auto& [column, value] : vector) terms.emplace(column, Rational(value));
    return terms;
  }

  void search(ExactTableau& node) {
    if (!node.make_feasible()) return;
    const bool is_bounded = node.minimize(cost_);
    if (is_bounded && best_ && node.value(cost_) >= *best_) return;
    const auto is_off_zero = [&](int variable) {
      return is_bounded ? node.value(variable) != node.range(variable).lower
                        : !node.range(variable).is_point();
    };
    const auto broken = std::ranges::find_if(
        pairs_, [&](const std::array<int, 2>& pair) { return std::ranges::all_of(pair, is_off_zero); });
    if (broken == pairs_.end()) {
      best_ = node.value(cost_);
      return;
    }
    for (const int variable : *broken) {
      ExactTableau child = node;
      child.set_range(variable, {node.range(variable).lower, node.range(variable).lower});
      search(child);
    }
  }

  SeparableCost cost_;
  std::vector<std::array<int, 2>> pairs_;
  std::optional<Rational> best_;
};

}  // namespace

Study transport_study(Data& data) {
  const int supply_nodes = data.between(2, 3);
  const testing::TransportShape shape{supply_nodes, data.between(3, 6 - supply_nodes),
                                      static_cast<testing::TransportShape::Writing>(data.between(0, 2)),
                                      false};
  const Program program = testing::transport_market(data.between(0, 1 << 30), shape).program();
  return {program, {Status::optimal, PatternSearch(program).optimum()}};
}

}  // namespace biperp::studies
