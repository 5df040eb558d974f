#include "math/lp/reduced_gradient.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace biperp::lp {
namespace {

constexpr int kMostStepsPerVariable = 20;

/// A slope counts as none below these shares of its own terms, and of the largest cost. The factors drop what
/// cancels to a double's rounding error, so no smaller slope can be trusted.
constexpr double kFlat = 2e-14;
constexpr double kFlatBesideCosts = 1e-17;

DoubleDouble precise_dot(const SparseVector& terms, const PreciseVector& values) {
  PreciseSum sum;
  for (const auto& [index, value] : terms) {
    if (!values[index].is_zero()) sum.add(values[index] * value);
  }
  return sum.value();
}

/// The variables at a bound stay there, and the others are wanted in the basis.
PreciseBasis basis_at(const LinearProgram& problem, std::span<const double> start) {
  std::vector<bool> is_basic(problem.variable_count(), true);
  PreciseVector values;
  for (int variable = 0; variable < problem.variable_count(); ++variable) {
    const int row = variable - problem.column_count();
    double value = row < 0 ? start[variable] : dot(problem.rows[row], start);
    value = std::clamp(value, problem.lower[variable], problem.upper[variable]);
    const double lower = problem.lower[variable];
    const double upper = problem.upper[variable];
    const double nearer = value - lower <= upper - value ? lower : upper;
    if (std::abs(value - nearer) <= tolerance::around(tolerance::kFeasible, value)) {
      value = nearer;
      is_basic[variable] = false;
    }
    values.emplace_back(value);
  }
  return {problem, std::move(is_basic), std::move(values), false};
}

class ReducedGradient {
 public:
  ReducedGradient(PreciseBasis& basis, const std::vector<CurvatureTerm>& curvature,
                  std::span<const double> start)
      : basis_(basis),
        problem_(basis.problem()),
        curvature_(curvature),
        start_(start),
        flat_(kFlatBesideCosts * largest_magnitude(problem_.cost)),
        direction_(problem_.variable_count()) {
    for (int variable = 0; variable < problem_.variable_count(); ++variable) {
      if (!basis.is_basic(variable) && basis.can_move(variable, 1) && basis.can_move(variable, -1)) {
        superbasic_.push_back(variable);
      }
    }
  }

  PreciseSolution run(const Stop& stop) {
    std::optional<LpStatus> status;
    for (int left = kMostStepsPerVariable * (problem_.variable_count() + 10); !status && left > 0; --left) {
      stop.throw_if_due();
      basis_.count_work();
      status = iterate();
    }
    // A point that is short of the minimum is still feasible.
    basis_.compute_basic_values();
    solution_.status = status.value_or(LpStatus::optimal);
    solution_.values = basis_.rounded_values();
    if (!std::ranges::all_of(solution_.values, [](double value) { return std::isfinite(value); })) {
      solution_.status = LpStatus::failed;
    }
    return std::move(solution_);
  }

 private:
  std::optional<LpStatus> iterate() {
    basis_.compute_basic_values();
    compute_gradient();
    PreciseVector slopes;
    for (const int variable : superbasic_) slopes.push_back(slope_of(variable));
    const bool is_stationary = std::ranges::equal(
        superbasic_, slopes,
        [this](int variable, const DoubleDouble& slope) { return is_flat(variable, slope); });
    if (is_stationary) std::ranges::fill(slopes, 0);
    if (is_stationary && !release(slopes)) return LpStatus::optimal;

    const DoubleDouble descent = choose_direction(slopes);
    const PreciseVector rates = complete_direction();
    const auto [block, own] = first_block(rates);
    const DoubleDouble curvature = curvature_along_direction();
    if (curvature.sign() > 0 && (!block || (block->step * curvature * 2 - descent).sign() > 0)) {
      take_step(descent / (curvature * 2));
      return std::nullopt;
    }
    if (!block) {
      for (const DoubleDouble& rate : direction_) solution_.ray.push_back(static_cast<double>(rate));
      return LpStatus::unbounded;
    }
    take_step(block->step);
    stop_at(*block, own);
    return std::nullopt;
  }

  void compute_gradient() {
    PreciseVector moved;
    for (int column = 0; column < problem_.column_count(); ++column) {
      moved.push_back(basis_.values()[column] - start_[column]);
    }
    std::vector<PreciseSum> sums(problem_.cost.begin(), problem_.cost.end());
    for (const auto& [weight, first, second] : curvature_) {
      const auto add = [&](const SparseVector& terms, const DoubleDouble& factor) {
        for (const auto& [column, value] : terms) sums[column].add(factor * value);
      };
      add(*first, precise_dot(*second, moved) * (first == second ? 2 * weight : weight));
      if (first != second) add(*second, precise_dot(*first, moved) * weight);
    }
    gradient_.assign(problem_.variable_count(), 0);
    std::ranges::transform(sums, gradient_.begin(), &PreciseSum::value);
    PreciseVector of_basic;
    for (const int variable : basis_.basic()) of_basic.push_back(gradient_[variable]);
    solution_.multipliers = basis_.factors().solve_transposed(std::move(of_basic));
  }

  DoubleDouble slope_of(int variable) const {
    return basis_.reduced_cost(variable, gradient_[variable], solution_.multipliers);
  }

  bool is_flat(int variable, const DoubleDouble& slope) const {
    double terms = gradient_[variable].magnitude() +
                   (variable < problem_.column_count() ? std::abs(problem_.cost[variable]) : 0);
    for (const auto& [row, value] : basis_.column(variable)) {
      terms += solution_.multipliers[row].magnitude() * std::abs(value);
    }
    return slope.magnitude() <= std::max(flat_, kFlat * terms);
  }

  /// Makes superbasic the variables that gain by leaving their bounds. After a step of zero it takes only
  /// one, which is then a step of the simplex method.
  bool release(PreciseVector& slopes) {
    const int before = count(superbasic_);
    const bool is_bland = degenerate_steps_ > kDegeneratePivots;
    for (int variable = 0; variable < problem_.variable_count(); ++variable) {
      if (basis_.is_basic(variable) || basis_.can_move(variable, 1) == basis_.can_move(variable, -1)) {
        continue;
      }
      const DoubleDouble slope = slope_of(variable);
      if (is_flat(variable, slope) || !basis_.can_move(variable, -slope.sign())) continue;
      if (degenerate_steps_ == 0 || count(superbasic_) == before) {
        superbasic_.push_back(variable);
        slopes.push_back(slope);
      } else if (!is_bland && slope.magnitude() > slopes.back().magnitude()) {
        superbasic_.back() = variable;
        slopes.back() = slope;
      }
    }
    last_norm_ = 0;
    return count(superbasic_) > before;
  }

  /// Fletcher and Reeves's rule, for the superbasic variables. Returns the rate at which the objective falls.
  DoubleDouble choose_direction(const PreciseVector& slopes) {
    DoubleDouble norm;
    for (const DoubleDouble& slope : slopes) norm += slope * slope;
    // In exact arithmetic, as many steps as variables reach the minimum.
    const bool restarts = last_norm_.is_zero() || ++conjugate_steps_ > 2 * count(superbasic_);
    if (restarts) conjugate_steps_ = 1;
    const DoubleDouble memory = restarts ? 0 : norm / last_norm_;
    PreciseVector next(direction_.size());
    DoubleDouble descent;
    for (int k = 0; k < count(superbasic_); ++k) {
      PreciseSum sum(-slopes[k]);
      sum.add(memory * direction_[superbasic_[k]]);
      next[superbasic_[k]] = sum.value();
      descent -= slopes[k] * sum.value();
    }
    if (descent.sign() <= 0) {
      for (int k = 0; k < count(superbasic_); ++k) next[superbasic_[k]] = -slopes[k];
      descent = norm;
    }
    direction_ = std::move(next);
    last_norm_ = norm;
    return descent;
  }

  /// Adds the basic variables' part of the direction. Returns its negative, by position.
  PreciseVector complete_direction() {
    std::vector<PreciseSum> right(problem_.row_count());
    for (const int variable : superbasic_) {
      for (const auto& [row, value] : basis_.column(variable)) right[row].add(direction_[variable] * value);
    }
    PreciseVector rates = basis_.factors().solve(std::move(right));
    for (int position = 0; position < count(rates); ++position) {
      direction_[basis_.basic()[position]] = -rates[position];
    }
    return rates;
  }

  DoubleDouble curvature_along_direction() const {
    PreciseSum sum;
    for (const auto& [weight, first, second] : curvature_) {
      const DoubleDouble rate = precise_dot(*first, direction_);
      sum.add(rate * (first == second ? rate : precise_dot(*second, direction_)) * weight);
    }
    return sum.value();
  }

  /// With the superbasic variable whose own bound it is, if it has no position.
  std::pair<std::optional<Block>, int> first_block(const PreciseVector& rates) const {
    std::optional<Block> first;
    int own = -1;
    for (const int variable : superbasic_) {
      const int way = direction_[variable].sign();
      if (way == 0 || !basis_.has_bound(variable, way)) continue;
      const DoubleDouble step =
          basis_.can_move(variable, way) ? basis_.room(variable, way) * way / direction_[variable] : 0;
      if (first && (step - first->step).sign() >= 0) continue;
      first = {-1, basis_.bound_of(variable, way), step, 1};
      own = variable;
    }
    return {basis_.first_block(first, rates, 1, {}, degenerate_steps_ > kDegeneratePivots), own};
  }

  void take_step(const DoubleDouble& step) {
    degenerate_steps_ = step.is_zero() ? degenerate_steps_ + 1 : 0;
    for (const int variable : superbasic_) {
      PreciseSum sum(basis_.values()[variable]);
      sum.add(step * direction_[variable]);
      basis_.set_value(variable, sum.value());
    }
  }

  /// A basic variable that meets a bound gives its place to the superbasic one with the largest pivot.
  void stop_at(const Block& block, int own) {
    if (block.position < 0) {
      basis_.set_value(own, block.bound);
    } else {
      PreciseVector unit(problem_.row_count());
      unit[block.position] = 1;
      const PreciseVector row = basis_.factors().solve_transposed(std::move(unit));
      const int entering = std::ranges::max(superbasic_, {}, [&](int variable) {
        return direction_[variable].is_zero() ? 0 : basis_.reduced_cost(variable, 0, row).magnitude();
      });
      basis_.exchange(entering, basis_.factors().solve(basis_.column(entering)), block);
    }
    std::erase_if(superbasic_, [this](int variable) {
      return basis_.is_basic(variable) || !basis_.can_move(variable, 1) || !basis_.can_move(variable, -1);
    });
    last_norm_ = 0;
  }

  PreciseBasis& basis_;
  const LinearProgram& problem_;
  const std::vector<CurvatureTerm>& curvature_;
  std::span<const double> start_;
  double flat_;
  std::vector<int> superbasic_;
  PreciseVector gradient_;  ///< These two are by variable.
  PreciseVector direction_;
  DoubleDouble
      last_norm_;  ///< Of the last slopes, squared. It is 0 once the superbasic variables have changed.
  int conjugate_steps_ = 0;
  int degenerate_steps_ = 0;
  PreciseSolution solution_;
};

}  // namespace

PreciseSolution minimize_quadratic(const LinearProgram& problem, const std::vector<CurvatureTerm>& curvature,
                                   std::span<const double> start, const Stop& stop) {
  PreciseBasis basis = basis_at(problem, start);
  if (!make_feasible(basis, stop)) return {};
  return ReducedGradient(basis, curvature, start).run(stop);
}

}  // namespace biperp::lp
