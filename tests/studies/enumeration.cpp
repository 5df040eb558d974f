#include "studies/enumeration.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <stdexcept>

#include "studies/exact_tableau.hpp"

namespace biperp::studies {
namespace {

using exact::shortest_decimal;

RationalInterval range_of(double lower, double upper) {
  const auto side = [](double bound) {
    return std::isinf(bound) ? std::nullopt : std::optional(shortest_decimal(bound));
  };
  return {side(lower), side(upper)};
}

Terms terms_of(const SparseVector& vector) {
  Terms terms;
  for (const auto& [column, value] : vector) terms.emplace(column, shortest_decimal(value));
  return terms;
}

class Enumerator {
 public:
  Enumerator(const Program& program, const SparseVector& operator_costs)
      : program_(program),
        operator_costs_(terms_of(operator_costs)),
        leader_costs_(terms_of(program.objectives[kLeader].linear.terms)),
        follower_costs_(terms_of(program.objectives[kFollower].linear.terms)) {
    for (const Column& column : program.columns) add_column(column);
    shift_ = tableau_.add_column({0, 0});
    for (int row = 0; row < count(program.rows); ++row) add_row(row);
  }

  testing::Truth run() {
    for_each_value(leader_integers_, [this] {
      if (!std::ranges::all_of(own_rows_, [this](const auto& row) { return holds(row); })) return;
      if (tax_ < 0) return evaluate_choice();
      for (const Rational& tax : tax_breakpoints()) {
        fix(tax_, tax);
        evaluate_choice();
      }
    });
    if (!best_) return {Status::infeasible, 0};
    return {Status::optimal, exact::to_double(*best_) + program_.objectives[kLeader].linear.constant};
  }

  std::vector<double> response(std::vector<double> values) {
    for (int column = 0; column < count(values); ++column) {
      if (program_.columns[column].level == kLeader) fix(column, shortest_decimal(values[column]));
    }
    if (!follower_value()) return {};
    for (int column = 0; column < count(values); ++column) {
      values[column] = exact::to_double(tableau_.value(column));
    }
    return values;
  }

 private:
  using Constraint = std::pair<Terms, RationalInterval>;

  void add_column(const Column& column) {
    const int index = tableau_.add_column(range_of(column.lower, column.upper));
    if (column.dual_of >= 0) {
      if (const auto cost = leader_costs_.extract(index)) {
        price_weights_.emplace(column.dual_of, cost.mapped());
      }
    } else if (column.is_integer()) {
      (column.level == kLeader ? leader_integers_ : follower_integers_).push_back(index);
    } else if (column.level == kLeader) {
      tax_ = index;
      fix(tax_, tableau_.value(tax_));
    }
  }

  void add_row(int index) {
    const Row& row = program_.rows[index];
    Constraint constraint{terms_of(row.terms), range_of(row.lower, row.upper)};
    if (row.level == kFollower) {
      if (price_weights_.contains(index)) constraint.first.emplace(shift_, price_weights_.at(index));
      tableau_.add_row(constraint.first, constraint.second);
      return;
    }
    const auto is_own = [this](const Entry& term) { return program_.columns[term.index].level == kLeader; };
    (std::ranges::all_of(row.terms, is_own) ? own_rows_ : coupling_rows_).push_back(std::move(constraint));
  }

  void fix(int variable, const Rational& value) { tableau_.set_range(variable, {value, value}); }

  /// A fixed variable may be basic, and then is not yet at its value.
  Rational fixed_value(int variable) const { return tableau_.range(variable).lower.value_or(0); }

  bool holds(const Constraint& row) const {
    Rational sum = 0;
    for (const auto& [column, factor] : row.first) sum += factor * fixed_value(column);
    return !row.second.is_above(sum) && !row.second.is_below(sum);
  }

  void for_each_value(std::span<const int> columns, const std::function<void()>& action) {
    if (columns.empty()) return action();
    const Column& column = program_.columns[columns.front()];
    for (int value = static_cast<int>(column.lower); value <= column.upper; ++value) {
      fix(columns.front(), value);
      for_each_value(columns.subspan(1), action);
    }
  }

  /// At the leader's present choice. Its variables come first in a product.
  SeparableCost follower_cost() const {
    SeparableCost cost{follower_costs_, {}};
    for (const auto& [first, second, value] : program_.objectives[kFollower].products) {
      if (first == second) {
        cost.curvature.emplace(first, 2 * shortest_decimal(value));
      } else if (program_.columns[first].level == kLeader) {
        exact::add_to(cost.linear, second, shortest_decimal(value) * fixed_value(first));
      } else {
        throw std::logic_error("the follower's objective is not separable");
      }
    }
    return cost;
  }

  /// With its integers where they are. Nothing if it has no optimum.
  std::optional<Rational> follower_value() {
    const SeparableCost cost = follower_cost();
    if (!tableau_.make_feasible() || !tableau_.minimize(cost)) return std::nullopt;
    return tableau_.value(cost);
  }

  /// The follower's value is concave in the tax, and each response gives a tangent to it.
  struct Tangent {
    Rational tax;
    Rational value;
    Rational slope;
  };

  std::optional<Tangent> tangent_at(const Rational& tax) {
    fix(tax_, tax);
    const std::optional<Rational> value = follower_value();
    if (!value) return std::nullopt;
    Rational slope = 0;
    for (const auto& [first, second, rate] : program_.objectives[kFollower].products) {
      if (first == tax_) slope += shortest_decimal(rate) * tableau_.value(second);
    }
    return Tangent{tax, *value, slope};
  }

  void add_breakpoints(const Tangent& left, const Tangent& right, std::set<Rational>& taxes) {
    if (left.slope == right.slope) return;
    const Rational tax = (right.value - left.value + left.slope * left.tax - right.slope * right.tax) /
                         (left.slope - right.slope);
    const Tangent middle = tangent_at(tax).value_or(left);
    if (middle.value == left.value + left.slope * (tax - left.tax)) {
      taxes.insert(tax);
      return;
    }
    add_breakpoints(left, middle, taxes);
    add_breakpoints(middle, right, taxes);
  }

  std::set<Rational> tax_breakpoints() {
    const std::optional<Tangent> left = tangent_at(shortest_decimal(program_.columns[tax_].lower));
    const std::optional<Tangent> right = tangent_at(shortest_decimal(program_.columns[tax_].upper));
    if (!left || !right) return {};
    std::set<Rational> taxes{left->tax, right->tax};
    add_breakpoints(*left, *right, taxes);
    return taxes;
  }

  /// The least weighted sum of optimal multipliers is a derivative of the follower's value. That value is
  /// piecewise linear, and the step is far shorter than any piece that such data can make.
  Rational least_prices(const Rational& value) {
    if (price_weights_.empty()) return 0;
    const Rational step = exact::power(2, -100);
    fix(shift_, step);
    const std::optional<Rational> shifted = follower_value();
    fix(shift_, 0);
    if (!shifted) throw std::logic_error("the prices are unbounded");
    return (value - *shifted) / step;
  }

  /// The leader's best over the follower's optima, if its rows allow any.
  std::optional<Rational> leader_value() const {
    ExactTableau optima = tableau_;
    optima.keep_to_optima(follower_cost());
    if (!optima.keep_to_optima({operator_costs_, {}})) return std::nullopt;
    for (const auto& [terms, range] : coupling_rows_) optima.add_row(terms, range);
    if (!optima.make_feasible()) return std::nullopt;
    if (!optima.minimize({leader_costs_, {}})) throw std::logic_error("the leader is unbounded");
    return optima.value(leader_costs_);
  }

  void evaluate_choice() {
    std::optional<Rational> least;
    std::optional<Rational> best;
    for_each_value(follower_integers_, [&] {
      // What Beale's method adds to the tableau is of no use at the next choice.
      const bool is_quadratic = !follower_cost().curvature.empty();
      if (is_quadratic && !tableau_.make_feasible()) return;
      const ExactTableau before = is_quadratic ? tableau_ : ExactTableau();
      const std::optional<Rational> value = follower_value();
      if (value && (!least || *value <= *least)) {
        if (least != value) best.reset();
        least = value;
        std::optional<Rational> reached = leader_value();
        if (reached) *reached += least_prices(*value);
        if (reached && (!best || *reached < *best)) best = reached;
      }
      if (is_quadratic) tableau_ = before;
    });
    if (best && (!best_ || *best < *best_)) best_ = best;
  }

  const Program& program_;
  Terms operator_costs_;
  Terms leader_costs_;
  Terms follower_costs_;
  Terms price_weights_;  ///< By row.
  std::vector<Constraint> own_rows_;
  std::vector<Constraint> coupling_rows_;
  std::vector<int> leader_integers_;
  std::vector<int> follower_integers_;
  int tax_ = -1;
  int shift_ = -1;  ///< Lowers each priced row's constant by its weight.
  ExactTableau tableau_;
  std::optional<Rational> best_;
};

}  // namespace

testing::Truth enumerate_choices(const Program& program, const SparseVector& operator_costs) {
  return Enumerator(program, operator_costs).run();
}

std::vector<double> exact_response(const Program& program, const std::vector<double>& values) {
  return Enumerator(program, {}).response(values);
}

}  // namespace biperp::studies
