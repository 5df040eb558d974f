#include "math/lp/precise_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace biperp::lp {
namespace {

constexpr int kMostPivotsPerVariable = 10;
constexpr int kMostLevelMoves = 3;

/// A variable does not start at a bound beyond this, where its terms would drown the others.
constexpr double kLooseBound = 1e6;

/// Phase one removes one violation at a time, and keeps the bounds that hold. Phase two lowers the cost.
class PreciseSimplex {
 public:
  PreciseSimplex(PreciseBasis& basis, bool has_phase_two)
      : basis_(basis), problem_(basis.problem()), has_phase_two_(has_phase_two) {}

  PreciseSolution run(const Stop& stop) {
    std::optional<LpStatus> status;
    for (int left = kMostPivotsPerVariable * (problem_.variable_count() + 10); !status && left > 0; --left) {
      stop.throw_if_due();
      basis_.count_work();
      status = iterate();
    }
    solution_.status = status.value_or(LpStatus::failed);
    solution_.values = basis_.rounded_values();
    for (int variable = 0; variable < problem_.variable_count(); ++variable) {
      const auto value = static_cast<double>(basis_.values()[variable]);
      if (!std::isfinite(value)) solution_.status = LpStatus::failed;
      if (status == LpStatus::infeasible) solution_.values[variable] = value;
      if (!basis_.is_basic(variable)) solution_.nonbasic.push_back(variable);
    }
    return std::move(solution_);
  }

 private:
  /// Keeps to the last target for as long as that is outside its bounds.
  void choose_target() {
    if (target_.variable >= 0 && basis_.needed_way(target_.variable) == target_.way) return;
    target_ = {};
    double worst = 0;
    for (const int variable : basis_.basic()) {
      const int way = basis_.needed_way(variable);
      if (way == 0 || basis_.room(variable, -way).magnitude() <= worst) continue;
      worst = basis_.room(variable, -way).magnitude();
      target_ = {variable, way};
    }
  }

  double cost(int variable) const {
    if (target_.variable >= 0) return variable == target_.variable ? -target_.way : 0;
    return variable < problem_.column_count() ? problem_.cost[variable] : 0;
  }

  void compute_multipliers() {
    PreciseVector costs;
    for (const int variable : basis_.basic()) costs.emplace_back(cost(variable));
    solution_.multipliers = basis_.factors().solve_transposed(std::move(costs));
  }

  bool is_bland() const { return degenerate_pivots_ > kDegeneratePivots; }

  Move choose_entering() const {
    Move best;
    double steepest = 0;
    for (int variable = 0; variable < problem_.variable_count(); ++variable) {
      if (basis_.is_basic(variable) || problem_.lower[variable] == problem_.upper[variable]) continue;
      const DoubleDouble slope = basis_.reduced_cost(variable, cost(variable), solution_.multipliers);
      if (slope.magnitude() <= steepest || !basis_.can_move(variable, -slope.sign())) continue;
      if (std::ranges::count(passed_over_, variable) > 0) continue;
      best = {variable, -slope.sign()};
      steepest = slope.magnitude();
      if (is_bland()) break;
    }
    return best;
  }

  /// The basic variables move by -way * column.
  std::optional<Block> first_block(const Move& entering, const PreciseVector& column) const {
    const auto [variable, way] = entering;
    std::optional<Block> own;
    if (basis_.has_bound(variable, way)) {
      own = {-1, basis_.bound_of(variable, way), basis_.room(variable, way), 1};
    }
    return basis_.first_block(own, column, way, target_, is_bland());
  }

  void record_ray(const Move& entering, const PreciseVector& column) {
    std::vector<double>& ray = solution_.ray;
    ray.assign(problem_.variable_count(), 0);
    ray[entering.variable] = entering.way;
    for (int position = 0; position < problem_.row_count(); ++position) {
      ray[basis_.basic()[position]] = -entering.way * static_cast<double>(column[position]);
    }
    const double size = largest_magnitude(std::span(ray).first(problem_.column_count()));
    for (double& entry : ray) entry /= size;
  }

  void pivot(const Move& entering, const PreciseVector& column, const Block& block) {
    degenerate_pivots_ = block.step.is_zero() ? degenerate_pivots_ + 1 : 0;
    if (block.position < 0) {
      basis_.set_value(entering.variable, block.bound);
    } else {
      basis_.exchange(entering.variable, column, block);
    }
  }

  /// Whether the costs cancel along the edge, but for their last digits.
  bool is_level(const Move& entering, const PreciseVector& column) const {
    DoubleDouble rate(cost(entering.variable));
    double terms = std::abs(cost(entering.variable));
    for (int position = 0; position < problem_.row_count(); ++position) {
      const DoubleDouble term = column[position] * -cost(basis_.basic()[position]);
      rate += term;
      terms += term.magnitude();
    }
    return rate.magnitude() <= tolerance::kBackward / 4 * terms;
  }

  /// Sums that cancel are taken for zero, so a level edge can seem to fall from both of its ends.
  bool passes_over_level_edge(const Move& entering, const PreciseVector& column) {
    if (!is_level(entering, column) || ++level_moves_[entering.variable] <= kMostLevelMoves) return false;
    passed_over_.push_back(entering.variable);
    return true;
  }

  /// A ray is level where, say, a network's supplies should add up to zero. The rest of its costs is left
  /// with the free variable that has the largest term, beside which a proof may ignore it.
  bool passes_over_level_ray(const Move& entering, const PreciseVector& column) {
    if (!is_level(entering, column)) return false;
    Entry largest{-1, std::abs(cost(entering.variable))};
    for (int position = 0; position < problem_.row_count(); ++position) {
      const int variable = basis_.basic()[position];
      const double term = column[position].magnitude() * std::abs(cost(variable));
      const bool is_free = !basis_.has_bound(variable, 1) && !basis_.has_bound(variable, -1);
      if (is_free && term > largest.value) largest = {position, term};
    }
    const int idle = largest.index < 0 ? entering.variable : basis_.basic()[largest.index];
    if (largest.index >= 0) {
      basis_.exchange(entering.variable, column, {largest.index, basis_.values()[idle], 0, 1});
    }
    passed_over_.push_back(idle);
    return true;
  }

  /// An answer is given only from fresh factors.
  std::optional<LpStatus> iterate() {
    basis_.compute_basic_values();
    choose_target();
    if (target_.variable < 0 && !has_phase_two_) return LpStatus::optimal;
    compute_multipliers();
    const Move entering = choose_entering();
    PreciseVector column;
    if (entering.variable >= 0) {
      column = basis_.factors().solve(basis_.column(entering.variable));
      if (const std::optional<Block> block = first_block(entering, column)) {
        if (target_.variable >= 0 || !passes_over_level_edge(entering, column)) {
          pivot(entering, column, *block);
        }
        return std::nullopt;
      }
    }
    if (basis_.factors().replacements() > 0) {
      basis_.factorize();
      return std::nullopt;
    }
    if (entering.variable >= 0) {
      if (target_.variable < 0 && passes_over_level_ray(entering, column)) return std::nullopt;
      record_ray(entering, column);
      return target_.variable < 0 ? LpStatus::unbounded : LpStatus::failed;
    }
    if (target_.variable < 0) return LpStatus::optimal;
    return basis_.widen_a_row(target_, solution_.multipliers) ? std::nullopt
                                                              : std::optional(LpStatus::infeasible);
  }

  PreciseBasis& basis_;
  const LinearProgram& problem_;
  bool has_phase_two_;
  Move target_;  ///< In phase one.
  int degenerate_pivots_ = 0;
  std::vector<int> passed_over_;
  std::map<int, int> level_moves_;  ///< By entering variable.
  PreciseSolution solution_;
};

}  // namespace

PreciseSolution solve_precisely(const LinearProgram& problem, std::span<const int> nonbasic,
                                std::span<const double> values, const Stop& stop) {
  std::vector<bool> is_basic(problem.variable_count(), !nonbasic.empty());
  for (const int variable : nonbasic) is_basic[variable] = false;
  PreciseVector start(problem.variable_count());
  for (int variable = 0; variable < count(values); ++variable) {
    const double lower = problem.lower[variable];
    const double upper = problem.upper[variable];
    const double bound = values[variable] - lower <= upper - values[variable] ? lower : upper;
    if (std::abs(bound) <= kLooseBound) start[variable] = bound;
  }
  PreciseBasis basis(problem, std::move(is_basic), std::move(start), true);
  return PreciseSimplex(basis, true).run(stop);
}

bool make_feasible(PreciseBasis& basis, const Stop& stop) {
  return PreciseSimplex(basis, false).run(stop).status == LpStatus::optimal;
}

}  // namespace biperp::lp
