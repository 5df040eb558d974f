#include "math/lp/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <utility>

#include "math/lp/pricing.hpp"
#include "math/lp/revised.hpp"
#include "math/lp/tableau.hpp"
#include "math/util/tolerances.hpp"
#include "math/util/work.hpp"

namespace biperp::lp {
namespace {

/// Pivots without progress before the costs (dual) or the values (primal) are perturbed.
constexpr int kStall = 25;
constexpr double kPerturbation = 1e-6;

/// A pivot this much smaller than its row is taken only on a freshly built basis.
constexpr double kDoubtfulPivot = 1e-7;

/// Beyond this, save() keeps no copy, and the basis finds its own way back.
constexpr std::size_t kSavedBytes = std::size_t{256} << 20U;

template <typename Basis>
class Simplex final : public Engine {
 public:
  Simplex(const LinearProgram& problem, const Kernels& kernels, const Stop& stop)
      : problem_(problem),
        kernels_(kernels),
        stop_(stop),
        shared_(kernels),
        basis_(problem, kernels, shared_) {}

  LpStatus solve(const SimplexLimits& limits) override {
    constexpr int kHopelessPivotsPerVariable = 50;
    last_useful_pivot_ =
        pivots_ + std::int64_t{kHopelessPivotsPerVariable} * (problem_.variable_count() + 10);
    last_allowed_pivot_ = pivots_ + limits.pivots;
    if (needs_rebuild_) {
      rebuild();
    } else {
      basis_.follow_problem();
    }
    std::optional<LpStatus> status;
    bool has_retried = false;
    const std::int64_t first_pivot = pivots_;
    for (int restarts = 0; !status; ++restarts) {
      make_dual_feasible();
      status = run_dual(limits.cutoff);
      if (shifted_) basis_.price();
      shifted_ = false;
      if (status == LpStatus::optimal) status = run_primal();
      if (std::exchange(is_displaced_, false)) {
        needs_rebuild_ = true;
        status.reset();
      }
      if (status == LpStatus::optimal && basis_.has_lost_digits() && !std::exchange(has_retried, true)) {
        status.reset();
        needs_rebuild_ = true;
      }
      if (!status && basis_.is_too_large()) status = LpStatus::too_large;
      if (!status && is_hopeless(restarts, pivots_ - first_pivot)) status = LpStatus::failed;
      if (status || !needs_rebuild_) continue;
      WorkMeter::add(kPivotWork * basis_.rebuild_cost() * problem_.variable_count(), restarts > 1);
      rebuild();
    }
    return *status;
  }

  double objective() const override { return basis_.objective(); }
  std::int64_t pivots() const override { return pivots_; }
  void get_values(std::vector<double>& values) override { basis_.get_values(values); }
  std::vector<int> nonbasic() const override { return basis_.nonbasic(); }
  void refresh() override { needs_rebuild_ = true; }

  void get_multipliers(std::vector<double>& multipliers) override {
    if (infeasible_row_ >= 0) {
      basis_.get_row_weights(infeasible_row_, sign_, multipliers);
    } else {
      basis_.get_duals(multipliers);
    }
  }

  std::vector<double> multipliers_for(std::vector<double> costs) override {
    const int unmended = infeasible_row_ >= 0 ? basis_.row_variable(infeasible_row_) : count(costs);
    if (unmended < count(costs)) costs[unmended] = 0;
    std::vector<double> multipliers;
    basis_.get_duals(costs, multipliers);
    return multipliers;
  }

  void get_ray(std::vector<double>& ray) override {
    ray.assign(problem_.variable_count(), 0);
    ray[basis_.column_variable(ray_column_)] = sign_;
    const AlignedVector& column = basis_.column(ray_column_);
    for (int p = 0; p < basis_.rows(); ++p) ray[basis_.row_variable(p)] = sign_ * column[p];
    ray.resize(problem_.column_count());
  }

  void save() override {
    // Rebuilding here serves the whole subtree; a leaf would do it for itself alone.
    if (basis_.pivots_since_rebuild() > rebuild_interval()) rebuild();
    if (depth_ == count(saved_)) saved_.push_back({Basis(problem_, kernels_, shared_)});
    Saved& saved = saved_[depth_++];
    saved.mark = shared_.mark();
    saved.has_copy = !needs_rebuild_ && depth_ * basis_.bytes() <= kSavedBytes;
    if (saved.has_copy) saved.basis = basis_;
  }

  void restore() override {
    Saved& saved = saved_[--depth_];
    needs_rebuild_ = !saved.has_copy;
    shared_.rewind(saved.mark, problem_);
    if (saved.has_copy) {
      std::swap(basis_, saved.basis);
    } else if (basis_.rows() > problem_.row_count()) {
      basis_ = Basis(problem_, kernels_, shared_);
    }
  }

 private:
  struct Saved {
    Basis basis;
    int mark = 0;
    bool has_copy = false;
  };

  /// In pivots. Twice a rebuild's own cost keeps the rebuilds below a third of the time.
  int rebuild_interval() const { return 50 + 2 * basis_.rebuild_cost(); }

  /// A method that has to start again every few pivots is going round in rounding error.
  bool is_hopeless(int restarts, std::int64_t pivots) const {
    constexpr int kFreeRestarts = 20;
    const std::int64_t allowed = kFreeRestarts + problem_.variable_count() / 10 + pivots / rebuild_interval();
    return pivots_ > last_useful_pivot_ || restarts > allowed;
  }

  ColumnArrays columns() const { return basis_.column_arrays(basis_.columns()); }
  int leaving_row() const { return kernels_.leaving_row(basis_.row_arrays(), basis_.norms()); }

  void rebuild() {
    shared_.rewind(depth_ > 0 ? saved_[depth_ - 1].mark : 0, problem_);
    basis_.rebuild();
    needs_rebuild_ = false;
  }

  /// Gives column q a small reduced cost of the right sign; a random one, so that ratios do not tie.
  void shift_cost(int q) {
    if (std::isnan(basis_.side(q))) return;
    const double slack = std::max(0.0, basis_.side(q) * basis_.reduced_cost(q));
    const double extra = kPerturbation * std::uniform_real_distribution(1.0, 2.0)(random_);
    basis_.set_reduced_cost(q, basis_.side(q) * (slack + extra));
    shifted_ = true;
  }

  void shift_all_costs() {
    for (int q = 0; q < basis_.columns(); ++q) shift_cost(q);
  }

  void displace_values() {
    for (int p = 0; p < basis_.rows(); ++p) {
      basis_.move_inside(p, kPerturbation * std::uniform_real_distribution(1.0, 2.0)(random_));
    }
    is_displaced_ = true;
  }

  void make_dual_feasible() {
    if (kernels_.steepest_column(columns(), tolerance::kOptimal) < 0) return;
    for (int q = 0; q < basis_.columns(); ++q) {
      const double cost = basis_.reduced_cost(q);
      const bool has_wrong_sign = basis_.side(q) * cost <= 0 && std::abs(cost) > tolerance::kOptimal;
      if (!has_wrong_sign) continue;
      const double wanted = (cost > 0 ? problem_.lower : problem_.upper)[basis_.column_variable(q)];
      if (std::isfinite(wanted)) {
        basis_.move_column(q, wanted);
      } else {
        shift_cost(q);
      }
    }
  }

  /// Pivots, or returns false if the basis must be rebuilt first.
  bool try_pivot(int p, int q, double target) {
    const double entry = basis_.row(p)[q];
    const double row_size = 1 + basis_.norms()[p];
    const bool doubtful = entry * entry < kDoubtfulPivot * kDoubtfulPivot * row_size;
    needs_rebuild_ = basis_.pivots_since_rebuild() > (doubtful ? 0 : 4 * rebuild_interval());
    if (needs_rebuild_ || basis_.is_too_large()) return false;
    constexpr int kPivotsBetweenClockReadings = 32;
    if (++pivots_ % kPivotsBetweenClockReadings == 0) stop_.throw_if_due();
    basis_.pivot(p, q, target);
    return true;
  }

  /// Returns `optimal` once the point is feasible, and nothing if it has to start again.
  std::optional<LpStatus> run_dual(double cutoff) {
    infeasible_row_ = -1;
    for (int stalled = 0; pivots_ <= last_useful_pivot_;) {
      const int p = leaving_row();
      if (p < 0) return LpStatus::optimal;
      if (!shifted_ && basis_.objective() > cutoff + tolerance::around(tolerance::kResidual, cutoff)) {
        return LpStatus::cut_off;
      }
      if (pivots_ >= last_allowed_pivot_) return LpStatus::pivot_limit;

      const double value = basis_.row_arrays().value[p];
      sign_ = value < basis_.row_arrays().least[p] ? 1 : -1;
      const double target = (sign_ > 0 ? problem_.lower : problem_.upper)[basis_.row_variable(p)];
      const double* row = basis_.row(p);
      const int q = kernels_.entering_column(columns(), row, sign_, pivot_threshold(basis_.norms()[p]),
                                             tolerance::kOptimal / 2);
      if (q < 0) {
        if (std::abs(target - value) > tolerance::around(tolerance::kResidual, target)) {
          infeasible_row_ = p;
          return LpStatus::infeasible;
        }
        basis_.forgive(p);
        continue;
      }

      const double slack = basis_.side(q) * basis_.reduced_cost(q);
      if (slack <= 0) basis_.set_reduced_cost(q, 0);
      if (!try_pivot(p, q, target)) return std::nullopt;
      stalled = slack > tolerance::kOptimal ? 0 : stalled + 1;
      if (stalled > kStall) {
        shift_all_costs();
        stalled = 0;
      }
    }
    return LpStatus::failed;
  }

  /// Or -1. A rate within the tolerance still counts towards a finite bound, where the certificate may charge
  /// it.
  int improving_column() const {
    const int steepest = kernels_.steepest_column(columns(), tolerance::kCancellation);
    if (steepest < 0 || std::abs(basis_.reduced_cost(steepest)) > tolerance::kOptimal) return steepest;
    for (int q = 0; q < basis_.columns(); ++q) {
      const double cost = basis_.reduced_cost(q);
      const double cheapest = (cost > 0 ? problem_.lower : problem_.upper)[basis_.column_variable(q)];
      const double gain = cost * (basis_.column_value(q) - cheapest);
      if (std::abs(cost) > tolerance::kCancellation && gain > 0 && std::isfinite(gain)) return q;
    }
    return -1;
  }

  /// Needs a feasible point. Returns nothing if it has to start again.
  std::optional<LpStatus> run_primal() {
    for (int stalled = 0, steps = 0; pivots_ <= last_useful_pivot_; ++steps) {
      if (stalled > kStall) {
        displace_values();
        stalled = 0;
      }
      const int q = improving_column();
      if (q < 0) return steps == 0 ? LpStatus::optimal : unless_infeasible(LpStatus::optimal);

      sign_ = basis_.reduced_cost(q) < 0 ? 1 : -1;
      const double far_bound = (sign_ > 0 ? problem_.upper : problem_.lower)[basis_.column_variable(q)];
      const Blocking blocking =
          choose_blocking_row(basis_, problem_, basis_.norms(), basis_.column(q), sign_);
      if (blocking.step < std::abs(far_bound - basis_.column_value(q))) {
        if (!try_pivot(blocking.row, q, blocking.target)) return std::nullopt;
        stalled = blocking.step > tolerance::kFeasible ? 0 : stalled + 1;
      } else if (std::isfinite(far_bound)) {
        basis_.move_column(q, far_bound);
        ++pivots_;
      } else {
        ray_column_ = q;
        return unless_infeasible(LpStatus::unbounded);
      }
    }
    return LpStatus::failed;
  }

  std::optional<LpStatus> unless_infeasible(LpStatus status) const {
    return leaving_row() < 0 ? std::optional(status) : std::nullopt;
  }

  const LinearProgram& problem_;
  const Kernels& kernels_;
  const Stop& stop_;
  typename Basis::Shared shared_;
  Basis basis_;
  std::vector<Saved> saved_;  ///< The first depth_ are in use; the rest keep their memory.
  int depth_ = 0;
  std::minstd_rand random_;

  bool needs_rebuild_ = true;
  bool shifted_ = false;
  bool is_displaced_ = false;
  std::int64_t pivots_ = 0;
  std::int64_t last_allowed_pivot_ = 0;
  std::int64_t last_useful_pivot_ = 0;

  int infeasible_row_ = -1;
  int ray_column_ = -1;
  double sign_ = 0;  ///< The way that the infeasible row must move, or that the ray's column does.
};

}  // namespace

std::unique_ptr<Engine> make_tableau_engine(const LinearProgram& problem, const Kernels& kernels,
                                            const Stop& stop) {
  return std::make_unique<Simplex<Tableau>>(problem, kernels, stop);
}

std::unique_ptr<Engine> make_revised_engine(const LinearProgram& problem, const Kernels& kernels,
                                            const Stop& stop) {
  return std::make_unique<Simplex<Revised>>(problem, kernels, stop);
}

}  // namespace biperp::lp
