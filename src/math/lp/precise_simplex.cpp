#include "math/lp/precise_simplex.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <tuple>

#include "math/util/work.hpp"

namespace biperp::lp {
namespace {

constexpr int kUpdatesPerFactorization = 20;
constexpr int kMostPivotsPerVariable = 10;

/// After this many pivots that do not move the point, Bland's rule takes over until one does.
constexpr int kDegeneratePivots = 30;

/// The work of one operation in double-double precision.
constexpr double kOperationWork = 8;

/// A variable does not start at a bound beyond this, where its terms would drown the others.
constexpr double kLooseBound = 1e6;

/// Phase one removes one violation at a time, and keeps the bounds that hold. Phase two lowers the cost.
class PreciseSimplex {
 public:
  PreciseSimplex(const LinearProgram& problem, std::span<const int> nonbasic, std::span<const double> values)
      : problem_(problem),
        columns_(problem.variable_count()),
        values_(problem.variable_count()),
        is_basic_(problem.variable_count(), !nonbasic.empty()),
        widening_(problem.variable_count()) {
    for (int row = 0; row < problem.row_count(); ++row) {
      for (const auto& [column, value] : problem.rows[row]) columns_[column].push_back({row, value});
      columns_[problem.column_count() + row].push_back({row, -1});
      nonzeros_ += 1 + count(problem.rows[row]);
    }
    for (const int variable : nonbasic) is_basic_[variable] = false;
    for (int variable = 0; variable < count(values); ++variable) {
      const double bound = nearest_bound(variable, values[variable]);
      if (std::abs(bound) <= kLooseBound) values_[variable] = bound;
    }
    factorize();
  }

  PreciseSolution run(const Stop& stop) {
    std::optional<LpStatus> status;
    for (int left = kMostPivotsPerVariable * (problem_.variable_count() + 10); !status && left > 0; --left) {
      stop.throw_if_due();
      WorkMeter::add(kOperationWork * (2 * nonzeros_ + 3 * lu_->entries()), true);
      status = iterate();
    }
    solution_.status = status.value_or(LpStatus::failed);
    for (int variable = 0; variable < count(values_); ++variable) {
      const auto value = static_cast<double>(values_[variable]);
      if (!std::isfinite(value)) solution_.status = LpStatus::failed;
      solution_.values.push_back(
          status == LpStatus::infeasible ? value : std::clamp(value, lower(variable), upper(variable)));
      if (!is_basic_[variable]) solution_.nonbasic.push_back(variable);
    }
    return std::move(solution_);
  }

 private:
  struct Move {
    int variable = -1;
    int way = 0;
  };
  struct Block {
    int position = -1;  ///< Or -1, if it is the entering variable's own bound.
    DoubleDouble bound;
    DoubleDouble step;
    double rate = 0;
  };

  double lower(int variable) const { return problem_.lower[variable]; }
  double upper(int variable) const { return problem_.upper[variable]; }

  /// Needs a finite bound.
  DoubleDouble bound_of(int variable, int way) const {
    return DoubleDouble(way > 0 ? upper(variable) : lower(variable)) +
           way * widening_[variable][way > 0 ? 1 : 0];
  }

  double nearest_bound(int variable, double value) const {
    return value - lower(variable) <= upper(variable) - value ? lower(variable) : upper(variable);
  }

  /// How far the variable can move that way before it meets a finite bound. It is negative beyond it.
  DoubleDouble room(int variable, int way) const {
    PreciseSum sum(way > 0 ? bound_of(variable, way) : -bound_of(variable, way));
    sum.add(way > 0 ? -values_[variable] : values_[variable]);
    return sum.value();
  }

  bool has_bound(int variable, int way) const {
    return std::isfinite(way > 0 ? upper(variable) : lower(variable));
  }

  /// The way in which the variable must move to be within its bounds, or 0.
  int needed_way(int variable) const {
    for (const int way : {1, -1}) {
      if (has_bound(variable, -way) && room(variable, -way).sign() < 0) return way;
    }
    return 0;
  }

  /// Columns that depend on the others give way to rows.
  void factorize() {
    std::vector<int> wanted;
    std::vector<const SparseVector*> columns;
    for (int variable = 0; variable < count(is_basic_); ++variable) {
      if (!is_basic_[variable]) continue;
      wanted.push_back(variable);
      columns.push_back(&columns_[variable]);
    }
    lu_.emplace(problem_.row_count(), columns);
    WorkMeter::add(kOperationWork * (nonzeros_ + lu_->operations()), true);
    is_basic_.assign(is_basic_.size(), false);
    basic_.clear();
    for (const int index : lu_->column_at()) {
      basic_.push_back(index >= 0 ? wanted[index] : problem_.column_count() + count(basic_));
      is_basic_[basic_.back()] = true;
    }
    for (int variable = 0; variable < count(is_basic_); ++variable) {
      const int way = is_basic_[variable] ? 0 : needed_way(variable);
      if (way != 0) values_[variable] = bound_of(variable, -way);
    }
  }

  void compute_basic_values() {
    std::vector<PreciseSum> right(basic_.size());
    for (int variable = 0; variable < count(values_); ++variable) {
      if (is_basic_[variable] || values_[variable].is_zero()) continue;
      for (const auto& [row, value] : columns_[variable]) right[row].add(values_[variable] * -value);
    }
    const PreciseVector solved = lu_->solve(std::move(right));
    for (int position = 0; position < count(basic_); ++position) values_[basic_[position]] = solved[position];
  }

  /// Keeps to the last target for as long as that is outside its bounds.
  void choose_target() {
    if (target_.variable >= 0 && needed_way(target_.variable) == target_.way) return;
    target_ = {};
    double worst = 0;
    for (const int variable : basic_) {
      const int way = needed_way(variable);
      if (way == 0 || room(variable, -way).magnitude() <= worst) continue;
      worst = room(variable, -way).magnitude();
      target_ = {variable, way};
    }
  }

  double cost(int variable) const {
    if (target_.variable >= 0) return variable == target_.variable ? -target_.way : 0;
    return variable < problem_.column_count() ? problem_.cost[variable] : 0;
  }

  void compute_multipliers() {
    PreciseVector costs;
    for (const int variable : basic_) costs.emplace_back(cost(variable));
    solution_.multipliers = lu_->solve_transposed(std::move(costs));
  }

  Move choose_entering() const {
    Move best;
    double steepest = 0;
    for (int variable = 0; variable < count(values_); ++variable) {
      if (is_basic_[variable] || lower(variable) == upper(variable)) continue;
      PreciseSum sum(cost(variable));
      for (const auto& [row, value] : columns_[variable]) {
        if (!solution_.multipliers[row].is_zero()) sum.add(solution_.multipliers[row] * -value);
      }
      const int way = -sum.value().sign();
      if (sum.value().magnitude() <= steepest) continue;
      if (has_bound(variable, way) && room(variable, way).sign() <= 0) continue;
      best = {variable, way};
      steepest = sum.value().magnitude();
      if (degenerate_pivots_ > kDegeneratePivots) break;
    }
    return best;
  }

  bool comes_first(const Block& block, const Block& other) const {
    PreciseSum difference(block.step);
    difference.add(-other.step);
    if (!difference.value().is_zero()) return difference.value().sign() < 0;
    if (other.position < 0) return false;
    return degenerate_pivots_ > kDegeneratePivots ? basic_[block.position] < basic_[other.position]
                                                  : block.rate > other.rate;
  }

  /// The basic variables move by -way * column.
  std::optional<Block> first_block(const Move& entering, const PreciseVector& column) const {
    std::optional<Block> first;
    if (has_bound(entering.variable, entering.way)) {
      first = {-1, bound_of(entering.variable, entering.way), room(entering.variable, entering.way), 1};
    }
    for (int position = 0; position < count(basic_); ++position) {
      const int variable = basic_[position];
      const int way = -entering.way * column[position].sign();
      const int side = variable == target_.variable ? -target_.way : way;
      if (way == 0 || !has_bound(variable, side) || needed_way(variable) == -way) continue;
      const DoubleDouble distance = side == way ? room(variable, side) : -room(variable, side);
      const DoubleDouble rate = column[position].sign() > 0 ? column[position] : -column[position];
      const Block block{position, bound_of(variable, side), distance.sign() > 0 ? distance / rate : 0,
                        rate.magnitude()};
      if (!first || comes_first(block, *first)) first = block;
    }
    return first;
  }

  /// No move helps the target. If a change in the last digits of the rows would, the row that helps most is
  /// widened. The point then meets every row to those digits, however ill-conditioned the basis is.
  bool widen_a_row() {
    std::vector<double> terms(problem_.row_count());
    for (int variable = 0; variable < count(values_); ++variable) {
      for (const auto& [row, value] : columns_[variable]) {
        terms[row] += std::abs(value) * values_[variable].magnitude();
      }
    }
    double total_help = 0;
    double most_help = 0;
    int best = -1;
    const auto side_of = [this](int row) { return solution_.multipliers[row].sign() < 0 ? 1 : 0; };
    for (int row = 0; row < count(terms); ++row) {
      const double left =
          2 * tolerance::kRounding * terms[row] - widening_[problem_.column_count() + row][side_of(row)];
      const double help = solution_.multipliers[row].magnitude() * std::max(left, 0.0);
      total_help += help;
      if (help > most_help) std::tie(best, most_help) = std::pair(row, help);
    }
    const double violation = room(target_.variable, -target_.way).magnitude();
    if (violation > total_help) return false;

    const double step = std::min(violation, most_help) / solution_.multipliers[best].magnitude();
    const int variable = problem_.column_count() + best;
    widening_[variable][side_of(best)] += step;
    if (!is_basic_[variable]) values_[variable] = bound_of(variable, 2 * side_of(best) - 1);
    return true;
  }

  void record_ray(const Move& entering, const PreciseVector& column) {
    std::vector<double>& ray = solution_.ray;
    ray.assign(values_.size(), 0);
    ray[entering.variable] = entering.way;
    for (int position = 0; position < count(basic_); ++position) {
      ray[basic_[position]] = -entering.way * static_cast<double>(column[position]);
    }
    const double size = largest_magnitude(std::span(ray).first(problem_.column_count()));
    for (double& entry : ray) entry /= size;
  }

  void pivot(const Move& entering, const PreciseVector& column, const Block& block) {
    degenerate_pivots_ = block.step.is_zero() ? degenerate_pivots_ + 1 : 0;
    if (block.position < 0) {
      values_[entering.variable] = block.bound;
      return;
    }
    const int leaving = std::exchange(basic_[block.position], entering.variable);
    values_[leaving] = block.bound;
    is_basic_[leaving] = false;
    is_basic_[entering.variable] = true;
    lu_->replace(block.position, column);
    if (lu_->replacements() >= kUpdatesPerFactorization) factorize();
  }

  /// An answer is given only from fresh factors.
  std::optional<LpStatus> iterate() {
    compute_basic_values();
    choose_target();
    compute_multipliers();
    const Move entering = choose_entering();
    PreciseVector column;
    if (entering.variable >= 0) {
      column = lu_->solve(columns_[entering.variable]);
      if (const std::optional<Block> block = first_block(entering, column)) {
        pivot(entering, column, *block);
        return std::nullopt;
      }
    }
    if (lu_->replacements() > 0) {
      factorize();
      return std::nullopt;
    }
    if (entering.variable >= 0) {
      record_ray(entering, column);
      return target_.variable < 0 ? LpStatus::unbounded : LpStatus::failed;
    }
    if (target_.variable < 0) return LpStatus::optimal;
    return widen_a_row() ? std::nullopt : std::optional(LpStatus::infeasible);
  }

  const LinearProgram& problem_;
  std::vector<SparseVector> columns_;  ///< Of [A, -I].
  double nonzeros_ = 0;
  PreciseVector values_;
  std::vector<bool> is_basic_;
  std::vector<int> basic_;                       ///< By position.
  std::vector<std::array<double, 2>> widening_;  ///< By variable: of its lower bound, and of its upper.
  std::optional<SparseLu> lu_;
  Move target_;  ///< In phase one.
  int degenerate_pivots_ = 0;
  PreciseSolution solution_;
};

}  // namespace

PreciseSolution solve_precisely(const LinearProgram& problem, std::span<const int> nonbasic,
                                std::span<const double> values, const Stop& stop) {
  return PreciseSimplex(problem, nonbasic, values).run(stop);
}

}  // namespace biperp::lp
