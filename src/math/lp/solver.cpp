#include "math/lp/solver.hpp"

#include <algorithm>
#include <cmath>

#include "math/lp/highs_engine.hpp"
#include "math/lp/precise_simplex.hpp"
#include "math/lp/simplex.hpp"
#include "math/lp/sparse/sparse_simplex.hpp"
#include "math/util/tolerances.hpp"
#include "math/util/work.hpp"

namespace biperp::lp {
namespace {

/// A tableau of this many entries wins however sparse the LP is.
constexpr double kSmallTableau = 4e3;
constexpr double kLargestTableau = 16e6;

/// In between, it wins if it has at most this many entries for each of the LP's.
constexpr double kEntriesPerNonzero = 1.2;

/// The revised method passes over every variable at each pivot, and has a dense inverse. That pays only if
/// rows are long, both in entries and as a share of the columns, or if most entries are in a few dense rows
/// and columns, which keeps the inverse small.
constexpr int kMostRevisedVariables = 100'000;
constexpr double kLongRow = 12;
constexpr double kLeastRevisedDensity = 0.02;
constexpr double kDenseLine = 0.2;

/// The steps of iterative refinement that multipliers get before their claim is given up.
constexpr int kRefinements = 2;

double tableau_entries(const LinearProgram& problem) {
  return static_cast<double>(problem.row_count()) * problem.column_count();
}

double entries_in_dense_lines(const LinearProgram& problem) {
  std::vector<int> in_column(problem.column_count());
  double entries = 0;
  for (const SparseVector& row : problem.rows) {
    if (count(row) >= kDenseLine * problem.column_count()) {
      entries += count(row);
      continue;
    }
    for (const Entry& entry : row) ++in_column[entry.index];
  }
  for (const int length : in_column) entries += length >= kDenseLine * problem.row_count() ? length : 0;
  return entries;
}

/// Any multipliers may be tried, so this needs no proof. Rounding error in place of a zero would spoil one.
void drop_noise(std::vector<double>& multipliers, double beside) {
  const double noise = tolerance::kBackward * beside;
  for (double& multiplier : multipliers) multiplier = std::abs(multiplier) > noise ? multiplier : 0;
}

}  // namespace

LpEngine first_engine(const LinearProgram& problem, LpEngine wanted) {
  if (wanted != LpEngine::automatic) return wanted;
  double nonzeros = 0;
  for (const SparseVector& row : problem.rows) nonzeros += count(row);
  const double limit = std::clamp(kEntriesPerNonzero * nonzeros, kSmallTableau, kLargestTableau);
  if (tableau_entries(problem) <= limit) return LpEngine::tableau;
  if (problem.variable_count() > kMostRevisedVariables) return LpEngine::sparse;
  const bool has_long_rows =
      nonzeros > std::max(kLongRow * problem.row_count(), kLeastRevisedDensity * tableau_entries(problem));
  return has_long_rows || 2 * entries_in_dense_lines(problem) > nonzeros ? LpEngine::revised
                                                                         : LpEngine::sparse;
}

Solver::Solver(LinearProgram problem, const SolveContext& context)
    : problem_(std::move(problem)),
      context_(context),
      kind_(first_engine(problem_, context.engine)),
      engine_(make_engine(kind_)) {}

std::unique_ptr<Engine> Solver::make_engine(LpEngine kind) const {
  if (kind == LpEngine::highs) return make_highs_engine(problem_, context_.stop);
  if (kind == LpEngine::sparse) return make_sparse_engine(problem_, context_.stop);
  return (kind == LpEngine::tableau ? make_tableau_engine : make_revised_engine)(problem_, *context_.kernels,
                                                                                 context_.stop);
}

// It has no basis yet, so what it saves for each open push() is nothing.
void Solver::turn_to_sparse() {
  earlier_pivots_ = pivots();
  kind_ = LpEngine::sparse;
  engine_ = make_engine(kind_);
  for (int depth = 0; depth < count(marks_); ++depth) engine_->save();
}

void Solver::set_bounds(int variable, double lower, double upper) {
  if (!marks_.empty()) changes_.push_back({variable, problem_.lower[variable], problem_.upper[variable]});
  problem_.lower[variable] = lower;
  problem_.upper[variable] = upper;
}

void Solver::push() {
  marks_.push_back({count(changes_), problem_.row_count()});
  engine_->save();
}

void Solver::pop() {
  const Mark mark = marks_.back();
  marks_.pop_back();
  for (; count(changes_) > mark.changes; changes_.pop_back()) {
    const auto& [variable, lower, upper] = changes_.back();
    problem_.lower[variable] = lower;
    problem_.upper[variable] = upper;
  }
  problem_.rows.resize(mark.rows);
  problem_.lower.resize(problem_.column_count() + mark.rows);
  problem_.upper.resize(problem_.column_count() + mark.rows);
  engine_->restore();
}

std::vector<int> Solver::nonbasic() const {
  if (precise_nonbasic_) return *precise_nonbasic_;
  return (second_engine_ ? second_engine_ : engine_)->nonbasic();
}

// c'z = (c - A'u)'z + u'(Az) for any u.
SparseVector Solver::in_nonbasic_terms(const SparseVector& terms) const {
  const int columns = problem_.column_count();
  const std::vector<double> multipliers =
      (second_engine_ ? second_engine_ : engine_)->multipliers_for(to_dense(terms, columns));
  SparseVector result = terms;
  for (const auto& [row, multiplier] : to_sparse(multipliers)) {
    append(result, problem_.rows[row], -multiplier);
    result.push_back({columns + row, multiplier});
  }
  compress(result);
  return result;
}

LpStatus Solver::solve(ProofLevel proof, const SimplexLimits& limits) {
  second_engine_.reset();
  precise_nonbasic_.reset();
  LpStatus status = attempt(*engine_, proof, limits, false);
  if (status == LpStatus::too_large) {
    turn_to_sparse();
    status = attempt(*engine_, proof, limits, false);
  }
  if (proof == ProofLevel::precise && status != LpStatus::infeasible && status != LpStatus::cut_off) {
    status = finish_precisely(*engine_);
  }
  if (status == LpStatus::failed && proof != ProofLevel::prunes) status = recover(proof);
  if (status == LpStatus::optimal && bound_ >= limits.cutoff) status = LpStatus::cut_off;
  if (status == LpStatus::infeasible) bound_ = kInfinity;
  if (status == LpStatus::unbounded || status == LpStatus::failed) bound_ = -kInfinity;
  return status;
}

LpStatus Solver::recover(ProofLevel proof) {
  const auto is_answer = [](LpStatus status) {
    return status != LpStatus::failed && status != LpStatus::too_large;
  };
  engine_->refresh();
  LpStatus status = attempt(*engine_, proof, {}, true);
  if (is_answer(status) && proof != ProofLevel::precise) return status;
  ++handovers_;
  status = finish_precisely(*engine_);
  if (is_answer(status) || (kind_ == LpEngine::highs && tableau_entries(problem_) > kLargestTableau)) {
    return status;
  }
  engine_->refresh();
  second_engine_ = make_engine(kind_ == LpEngine::highs ? LpEngine::tableau : LpEngine::highs);
  status = attempt(*second_engine_, proof, {}, true);
  return is_answer(status) && proof != ProofLevel::precise ? status : finish_precisely(*second_engine_);
}

LpStatus Solver::attempt(Engine& engine, ProofLevel proof, const SimplexLimits& limits, bool is_recovery) {
  const std::int64_t pivots_before = engine.pivots();
  const double work_before = engine.work().value_or(0);
  const LpStatus claim = engine.solve(limits);
  const auto pivots = static_cast<double>(engine.pivots() - pivots_before);
  const double pass = kPivotWork * problem_.variable_count();
  WorkMeter::add(pass + engine.work().value_or(pivots * pass) - work_before,
                 is_recovery || claim == LpStatus::failed);
  if (proof >= ProofLevel::point && (claim == LpStatus::optimal || claim == LpStatus::unbounded)) {
    engine.refine_values();
  }
  bound_ = engine.objective();
  switch (claim) {
    case LpStatus::optimal:
      if (proof == ProofLevel::prunes && bound_ < limits.cutoff) return claim;
      [[fallthrough]];
    case LpStatus::cut_off:
    case LpStatus::infeasible:
      return confirm_by_multipliers(engine, claim, proof, limits.cutoff);
    case LpStatus::unbounded:
      if (proof == ProofLevel::prunes) return claim;
      engine.get_values(values_);
      engine.get_ray(ray_);
      return confirm_point(problem_, values_) && confirm_ray(problem_, ray_) ? claim : LpStatus::failed;
    default:
      return claim;
  }
}

LpStatus Solver::confirm_by_multipliers(Engine& engine, LpStatus claim, ProofLevel proof, double cutoff) {
  engine.get_values(values_);
  engine.get_multipliers(multipliers_);
  drop_noise(multipliers_, largest_magnitude(multipliers_));
  for (int round = 0; round <= kRefinements + 1; ++round) {
    if (round > 0 && round <= kRefinements) refine_multipliers(engine);
    // Refinement spreads its own rounding error to rows that should have no multiplier.
    if (round > kRefinements) drop_noise(multipliers_, largest_magnitude(multipliers_));
    if (claim == LpStatus::infeasible) {
      if (certificate_.proves_infeasible(problem_, multipliers_, values_)) return claim;
      continue;
    }
    bound_ = certificate_.bound(problem_, multipliers_, values_);
    if (bound_ >= cutoff) return LpStatus::cut_off;
    if (claim == LpStatus::optimal && is_gap_closed(tolerance::kResidual)) {
      return proof < ProofLevel::point || confirm_point(problem_, values_) ? claim : LpStatus::failed;
    }
  }
  return LpStatus::failed;
}

// The basic columns' reduced costs should be zero, and are the residuals.
void Solver::refine_multipliers(Engine& engine) {
  std::vector<double> residuals(problem_.column_count());
  for (int column = 0; column < count(residuals); ++column) {
    residuals[column] = certificate_.reduced_cost(column);
  }
  const std::vector<double> correction = engine.multipliers_for(std::move(residuals));
  for (int row = 0; row < count(correction); ++row) {
    const double before = certificate_.reduced_cost(problem_.column_count() + row);
    const double after = before + correction[row];
    multipliers_[row] = std::abs(after) > tolerance::kRefinedAway * std::abs(before) ? after : 0;
  }
  drop_noise(multipliers_, largest_magnitude(correction));
}

bool Solver::is_gap_closed(double share) const {
  double objective = 0;
  double size = 1;
  for (int column = 0; column < problem_.column_count(); ++column) {
    const double term = problem_.cost[column] * values_[column];
    objective += term;
    size = std::max(size, std::abs(term));
  }
  return std::abs(objective - bound_) <= share * size;
}

// Where costs tie to their last digits, some multipliers are only what cancellation left. A free column in
// their rows then has a residual as large as its terms.
bool Solver::is_bounded_without_noise(const std::vector<DoubleDouble>& multipliers) {
  multipliers_.clear();
  for (const DoubleDouble& multiplier : multipliers) multipliers_.push_back(static_cast<double>(multiplier));
  drop_noise(multipliers_, largest_magnitude(multipliers_));
  bound_ = certificate_.bound(problem_, multipliers_, values_);
  return is_gap_closed(tolerance::kCancellation);
}

LpStatus Solver::finish_precisely(Engine& engine) {
  engine.get_values(values_);
  PreciseSolution solution = solve_precisely(problem_, engine.nonbasic(), values_, context_.stop);
  values_ = std::move(solution.values);
  ray_ = std::move(solution.ray);
  bool is_confirmed = solution.status == LpStatus::unbounded;
  if (solution.status == LpStatus::infeasible) {
    is_confirmed = certificate_.proves_infeasible(problem_, solution.multipliers, values_);
  } else if (solution.status == LpStatus::optimal) {
    bound_ = certificate_.bound(problem_, solution.multipliers, values_);
    is_confirmed = std::isfinite(bound_) || is_bounded_without_noise(solution.multipliers);
  }
  if (!is_confirmed) return LpStatus::failed;
  precise_nonbasic_ = std::move(solution.nonbasic);
  return solution.status;
}

double Solver::reduced_cost(int variable) const {
  const double cost = certificate_.reduced_cost(variable);
  const bool is_unclear = !precise_nonbasic_ && std::abs(cost) <= tolerance::kResidual;
  return is_unclear || certificate_.is_ignored(variable) ? 0 : cost;
}

}  // namespace biperp::lp
