// The optimality of a monotone follower. It has a convex objective, no integers, and at most one pair for
// each variable.
//
// For fixed x the solutions of its pairs form a polyhedron, so a point is optimal unless some direction h
// stays within that polyhedron and the rows, and has g'h < 0 for the objective's gradient g. Such an h has
// (M + M')h = 0, and beyond that depends only on which bounds, rows and functions are at zero.
//
// The same h improves every point with those zeros. The clause therefore lists the ways to block it.
//
// The clause holds for any other follower too, if h leaves the integers alone, and one side of each pair. It
// is then no proof of optimality, but it sees near ties that a large total cost hides from the policy
// handler.
#include <algorithm>
#include <cmath>

#include "reformulate/scaling/scaling.hpp"
#include "solve/handlers/cone.hpp"
#include "solve/handlers/follower_handlers.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

using search::EnforcementResult;
using search::FormIndex;
using search::Literal;

/// A quantity that h moves: a column, a row or a pair's function. It can go down only where all of
/// `to_fall` hold, and up only where all of `to_rise` do.
struct Quantity {
  SparseVector terms;
  std::vector<Literal> to_fall;
  std::vector<Literal> to_rise;
};

class DirectionHandler final : public search::ConstraintHandler {
 public:
  DirectionHandler(const Program& program, Part part, Subproblem subproblem, const lcp::MatrixClass& matrix,
                   const SolveContext& context)
      : program_(program),
        part_(std::move(part)),
        subproblem_(std::move(subproblem)),
        invariant_rows_(matrix.invariant_rows),
        context_(context),
        gradient_(gradient(subproblem_.program.objectives[kFollower], count(subproblem_.origin))),
        is_monotone_(matrix.kind != lcp::MatrixClass::Kind::general) {
    gradient_.resize(subproblem_.own_columns);
    SparseVector numbers;
    for (const Affine& derivative : gradient_) {
      append(numbers, derivative.terms);
      numbers.push_back({0, derivative.constant});
    }
    const double unit = central_unit(numbers);
    for (Affine& derivative : gradient_) {
      for (Entry& entry : derivative.terms) entry = {subproblem_.origin[entry.index], entry.value / unit};
      derivative.constant /= unit;
    }
  }

  std::string name() const override { return "direction"; }
  bool is_lazy() const override { return true; }
  std::unique_ptr<ConstraintHandler> clone() const override {
    return std::make_unique<DirectionHandler>(*this);
  }

  EnforcementResult enforce(const search::Point& point, const search::Domain& /*node*/,
                            search::LinearForms& forms) override {
    if (!is_monotone_ && !point.is_precise) return {};
    const std::vector<Quantity> quantities = quantities_at(point, forms);
    const auto all_hold = [&](const std::vector<Literal>& literals) {
      return std::ranges::all_of(literals,
                                 [&](const Literal& literal) { return point.meets(forms, literal); });
    };
    std::vector<std::array<bool, 2>> freedom;
    Cone cone;
    for (const Quantity& quantity : quantities) {
      const auto [may_fall, may_rise] =
          freedom.emplace_back(std::array{all_hold(quantity.to_fall), all_hold(quantity.to_rise)});
      if (count(freedom) <= subproblem_.own_columns) {
        const bool may_move = !subproblem_.program.columns[count(freedom) - 1].is_integer();
        cone.add_column(may_move && may_fall, may_move && may_rise);
      } else if (!may_fall || !may_rise) {
        cone.add_row(quantity.terms, may_fall ? -kInfinity : 0, may_rise ? kInfinity : 0);
      }
    }
    for (const SparseVector& row : rows_to_keep(freedom)) cone.add_row(row, 0, 0);

    // A slight slope may be a fast LP's error. If that point is accepted, a precise one is judged next.
    const double longest = point.is_precise ? kInfinity : 1 / tolerance::kZero;
    for (const Slope& slope : slopes_at(point)) {
      if (slope.terms.empty()) continue;
      std::vector<double> direction;
      const lp::LpStatus status = cone.descend(slope, longest, context_, direction);
      if (status == lp::LpStatus::optimal) {
        return {EnforcementResult::Kind::clause, clause(direction, quantities, freedom, forms)};
      }
      if (status != lp::LpStatus::infeasible && status != lp::LpStatus::cut_off) {
        return {EnforcementResult::Kind::unsure};
      }
      cone.forbid_ascent(slope);
    }
    return {};
  }

 private:
  static Quantity within_bounds(SparseVector terms, FormIndex form, double lower, double upper) {
    Quantity quantity{std::move(terms), {}, {}};
    if (std::isfinite(lower)) quantity.to_fall.push_back(search::above(form, lower));
    if (std::isfinite(upper)) quantity.to_rise.push_back(search::below(form, upper));
    return quantity;
  }

  /// The functions that h must not change if the pairs are to hold along it.
  lcp::Matrix rows_to_keep(const std::vector<std::array<bool, 2>>& freedom) const {
    if (is_monotone_) return invariant_rows_;
    lcp::Matrix rows;
    for (const Pair& pair : subproblem_.program.pairs) {
      if (freedom[pair.column][0] || freedom[pair.column][1]) {
        rows.push_back(subproblem_.own(pair.function.terms));
      }
    }
    return rows;
  }

  /// With leeway, the leader adds to the function whatever pins the variable at its bound. So the variable
  /// can leave that bound only if it is off it already, or if even the whole leeway leaves the function at
  /// zero. Presolve leaves leeway only in functions that no direction changes.
  void hold_by_leeway(const Pair& pair, int variable, FormIndex form, const search::Point& point,
                      const search::LinearForms& forms, Quantity& quantity) const {
    const Column& column = program_.columns[variable];
    const auto either = [&](const Literal& is_off, const Literal& is_tied) {
      return std::isfinite(is_tied.value) && point.meets(forms, is_tied) ? is_tied : is_off;
    };
    if (std::isfinite(column.lower)) {
      quantity.to_rise.push_back(either(search::above(search::form_of(variable), column.lower),
                                        search::at_most(form, least_form(pair))));
    }
    if (std::isfinite(column.upper)) {
      quantity.to_fall.push_back(either(search::below(search::form_of(variable), column.upper),
                                        search::at_least(form, greatest_form(pair))));
    }
  }

  /// The columns come first.
  std::vector<Quantity> quantities_at(const search::Point& point, const search::LinearForms& forms) const {
    std::vector<Quantity> quantities;
    for (const int index : part_.columns) {
      const Column& column = program_.columns[index];
      quantities.push_back(
          within_bounds({{count(quantities), 1}}, search::form_of(index), column.lower, column.upper));
    }
    for (int k = 0; k < count(part_.rows); ++k) {
      const Row& row = subproblem_.program.rows[k];
      quantities.push_back(
          within_bounds(subproblem_.own(row.terms), row_form(program_, part_.rows[k]), row.lower, row.upper));
    }
    for (int k = 0; k < count(part_.pairs); ++k) {
      const Pair& pair = subproblem_.program.pairs[k];
      const Column& column = subproblem_.program.columns[pair.column];
      if (column.lower == column.upper) continue;
      const int variable = subproblem_.origin[pair.column];
      const FormIndex form = pair_form(program_, part_.pairs[k]);
      if (pair.has_leeway()) {
        hold_by_leeway(pair, variable, form, point, forms, quantities[pair.column]);
        continue;
      }
      const double zero = -pair.function.constant;

      // A variable leaves a bound only if its function is zero.
      if (std::isfinite(column.lower)) quantities[pair.column].to_rise.push_back(search::at_most(form, zero));
      if (std::isfinite(column.upper)) {
        quantities[pair.column].to_fall.push_back(search::at_least(form, zero));
      }

      // A function moves towards zero freely, and away from it only while the variable is at the right bound.
      const int sign = point.sign(forms, form, zero);
      quantities.push_back(
          {subproblem_.own(pair.function.terms),
           {sign > 0 ? search::above(form, zero) : search::at_least(search::form_of(variable), column.upper)},
           {sign < 0 ? search::below(form, zero)
                     : search::at_most(search::form_of(variable), column.lower)}});
    }
    return quantities;
  }

  /// The gradient, in the point's two layers.
  std::array<Slope, 2> slopes_at(const search::Point& point) const {
    std::array<Slope, 2> slopes;
    for (int column = 0; column < count(gradient_); ++column) {
      const Affine& derivative = gradient_[column];
      const std::array<double, 2> layers = point.layers(derivative);
      const std::array<double, 2> sizes = point.sizes(derivative.terms);
      const double noise = derivative.terms.empty() || point.is_precise ? 0 : tolerance::kCancellation;
      for (int layer = 0; layer < 2; ++layer) {
        const double error = tolerance::kCancellation * sizes[layer];
        if (std::abs(layers[layer]) > std::max(noise, error)) {
          slopes[layer].terms.push_back({column, layers[layer]});
        }
        if (error > 0 && point.is_precise) slopes[layer].errors.push_back({column, 2 * error});
      }
    }
    return slopes;
  }

  search::Clause clause(const std::vector<double>& direction, const std::vector<Quantity>& quantities,
                        const std::vector<std::array<bool, 2>>& freedom, search::LinearForms& forms) const {
    search::Clause literals;
    for (int k = 0; k < count(quantities); ++k) {
      const Quantity& quantity = quantities[k];
      const double rate = dot(quantity.terms, direction);
      const bool moves = std::abs(rate) > tolerance::kBackward * largest_term(quantity.terms, direction);
      // A move that the cone forbids is the LP's rounding error.
      if (!moves || !freedom[k][rate > 0 ? 1 : 0]) continue;
      for (const Literal& needed : rate > 0 ? quantity.to_rise : quantity.to_fall) {
        literals.push_back(needed.negation());
      }
    }
    const Affine slope = combine(gradient_, to_sparse(direction));
    if (!slope.terms.empty()) literals.push_back(forms.nonnegative(slope));
    return literals;
  }

  const Program& program_;
  Part part_;
  Subproblem subproblem_;
  lcp::Matrix invariant_rows_;
  const SolveContext& context_;
  std::vector<Affine> gradient_;  ///< In the whole program's columns.
  bool is_monotone_;
};

bool is_monotone(const Program& /*program*/, const FollowerBlock& block) {
  return block.matrix.kind != lcp::MatrixClass::Kind::general;
}

std::unique_ptr<search::ConstraintHandler> make_direction_handler(const Program& program,
                                                                  const FollowerBlock& block,
                                                                  Subproblem subproblem,
                                                                  const SolveContext& context) {
  return std::make_unique<DirectionHandler>(program, block.part, std::move(subproblem), block.matrix,
                                            context);
}

}  // namespace

const FollowerHandlerKind kDirectionHandler{"improving directions become clauses (in place of Theorem 6)",
                                            is_monotone, make_direction_handler};

}  // namespace biperp
