#include "math/lp/sparse/sparse_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <utility>

#include "math/lp/pricing.hpp"
#include "math/lp/sparse/candidate_queue.hpp"
#include "math/lp/sparse/long_step.hpp"

namespace biperp::lp {
namespace {

/// Pivots without progress before the costs (dual) or the bounds (primal) are perturbed, and by how much.
constexpr int kSparseStall = 50;
constexpr double kSparsePerturbation = 1e-6;

/// A smaller pivot, or one on which its row and its column disagree by more, is taken only with fresh
/// factors.
constexpr double kSmallPivot = 1e-6;
constexpr double kPivotAgreement = 1e-7;

constexpr double kLeastEdgeWeight = 1e-4;
constexpr double kLargestDevexWeight = 1e8;

/// Each round is the dual method and then the primal. Another follows if either had to perturb the problem.
constexpr int kMostRounds = 30;

/// Beyond this, save() keeps no copy, and the method goes on from the basis that it has.
constexpr std::size_t kSavedSparseBytes = std::size_t{256} << 20U;

class SparseSimplex final : public Engine {
  using Variable = SparseBasis::Variable;

 public:
  SparseSimplex(const LinearProgram& problem, const Stop& stop)
      : problem_(problem), stop_(stop), basis_(problem, shared_) {}

  LpStatus solve(const SimplexLimits& limits) override {
    constexpr int kHopelessPivotsPerVariable = 20;
    last_useful_pivot_ =
        pivots_ + std::int64_t{kHopelessPivotsPerVariable} * (problem_.variable_count() + 50);
    last_allowed_pivot_ = pivots_ + limits.pivots;
    cutoff_ = limits.cutoff + tolerance::around(tolerance::kResidual, limits.cutoff);
    copy_if_saved();
    has_restarted_ = false;
    std::optional<LpStatus> status;
    for (int round = 0; !status && round < kMostRounds; ++round) status = run_round();
    shared_.space.work += 4.0 * basis_.size();
    return status.value_or(LpStatus::failed);
  }

  double objective() const override { return objective_; }
  std::int64_t pivots() const override { return pivots_; }
  std::optional<double> work() const override { return shared_.space.work; }
  void refresh() override { needs_rebuild_ = true; }
  void refine_values() override { basis_.refine_values(); }

  void get_values(std::vector<double>& values) override {
    values.resize(basis_.size());
    for (int variable = 0; variable < basis_.size(); ++variable) values[variable] = basis_[variable].value;
  }

  std::vector<int> nonbasic() const override {
    std::vector<int> variables;
    for (int variable = 0; variable < basis_.size(); ++variable) {
      if (!basis_[variable].is_basic()) variables.push_back(variable);
    }
    return variables;
  }

  void get_multipliers(std::vector<double>& multipliers) override {
    if (unmended_ < 0) {
      multipliers = basis_.multipliers_for(problem_.cost);
      return;
    }
    multipliers.assign(basis_.rows(), 0);
    for (const auto& [row, weight] : inverse_row_) {
      const int slack = problem_.column_count() + row;
      if (!basis_[slack].is_basic() || slack == unmended_) multipliers[row] = -sign_ * weight;
    }
  }

  std::vector<double> multipliers_for(std::vector<double> costs) override {
    if (unmended_ >= 0 && unmended_ < count(costs)) costs[unmended_] = 0;
    return basis_.multipliers_for(costs);
  }

  void get_ray(std::vector<double>& ray) override {
    ray.assign(basis_.size(), 0);
    ray[ray_variable_] = sign_;
    for (const auto& [position, rate] : column_) ray[basis_.basic(position)] = -sign_ * rate;
    ray.resize(problem_.column_count());
  }

  // The copy is made only when a solve is about to change the basis.
  void save() override { ++depth_; }

  void restore() override {
    shared_.follow(problem_);
    if (--depth_ < copied_depth_) {
      Saved& saved = saved_[copies_ - 1];
      copied_depth_ = depth_;
      if (saved.has_copy && saved.first_depth < depth_) basis_ = saved.basis;
      if (saved.has_copy && saved.first_depth == depth_) std::swap(basis_, saved.basis);
      if (saved.first_depth == depth_) --copies_;
    }
    if (basis_.rows() > problem_.row_count()) basis_ = SparseBasis(problem_, shared_);
  }

 private:
  /// The basis of each save() from this depth up to the next copy's.
  struct Saved {
    SparseBasis basis;
    int first_depth = 0;
    bool has_copy = false;
  };

  void copy_if_saved() {
    if (copied_depth_ == depth_) return;
    if (copies_ == count(saved_)) saved_.push_back({SparseBasis(problem_, shared_)});
    Saved& saved = saved_[copies_++];
    saved.first_depth = std::exchange(copied_depth_, depth_);
    // An empty basis is not worth returning to.
    saved.has_copy = basis_.size() > 0 && copies_ * basis_.bytes() <= kSavedSparseBytes;
    if (saved.has_copy) saved.basis = basis_;
  }

  /// Returns nothing if another is needed.
  std::optional<LpStatus> run_round() {
    unmended_ = -1;
    basis_.follow_problem();
    if (std::exchange(needs_rebuild_, false)) basis_.rebuild();
    if (price_rows(); rows_.best() >= 0) {
      const std::optional<LpStatus> status = run_dual();
      if (status != LpStatus::optimal) return status;
      basis_.follow_problem();
    }
    const std::optional<LpStatus> status = run_primal();
    objective_ = basis_.objective();
    if (std::exchange(has_widened_bounds_, false)) return std::nullopt;
    if (status != LpStatus::optimal && status != LpStatus::unbounded) return status;
    price_rows();
    return rows_.best() < 0 ? status : std::nullopt;
  }

  double perturbation() { return kSparsePerturbation * std::uniform_real_distribution(1.0, 2.0)(random_); }

  /// Returns false if there have been too many.
  bool count_pivot() {
    constexpr int kPivotsBetweenClockReadings = 32;
    if (++pivots_ % kPivotsBetweenClockReadings == 0) stop_.throw_if_due();
    return pivots_ <= last_useful_pivot_;
  }

  bool is_doubtful(double in_row, double in_column) const {
    return basis_.updates() > 0 && (std::abs(in_column) < kSmallPivot ||
                                    std::abs(in_row - in_column) > kPivotAgreement * std::abs(in_column));
  }

  static double entry_of(const SparseVector& vector, int index) {
    const auto place = std::ranges::find(vector, index, &Entry::index);
    return place == vector.end() ? 0 : place->value;
  }

  // The dual method.

  void price_row(int position) {
    const Variable& variable = basis_[basis_.basic(position)];
    const double violation = variable.violation();
    rows_.set(position, violation == 0 ? 0 : violation * violation / variable.weight);
  }

  void price_rows() {
    rows_.reset(basis_.rows());
    for (int position = 0; position < basis_.rows(); ++position) price_row(position);
  }

  /// Gives a variable that can move one way a small reduced cost against that; a random one, so that ratios
  /// do not tie.
  void perturb_cost(int index) {
    const Variable& variable = basis_[index];
    const double side = static_cast<int>(variable.can_rise()) - static_cast<int>(variable.can_fall());
    if (variable.is_basic() || variable.lower == variable.upper) return;
    basis_.shift_cost(index, side * (std::max(0.0, side * variable.reduced_cost) + perturbation()));
  }

  void start_dual() {
    for (int index = 0; index < basis_.size(); ++index) {
      const Variable& variable = basis_[index];
      if (std::abs(variable.reduced_cost) <= tolerance::kOptimal || variable.gain_rate() == 0) continue;
      const double wanted = variable.reduced_cost > 0 ? variable.lower : variable.upper;
      if (std::isfinite(wanted)) {
        basis_.move(index, wanted);
      } else {
        perturb_cost(index);
        is_dual_bound_ = false;
      }
    }
    for (const Entry& change : basis_.apply_moves()) price_row(change.index);
    objective_ = basis_.objective();
  }

  void rebuild_for_dual() {
    basis_.rebuild();
    price_rows();
    start_dual();
  }

  void update_edge_weights(int position, int entering, double pivot) {
    const double weight = basis_[basis_.basic(position)].weight;
    products_ = inverse_row_;
    basis_.solve(products_);
    dense_products_.resize(basis_.rows());
    for (const auto& [place, product] : products_) dense_products_[place] = product;
    for (const auto& [place, rate] : column_) {
      const double share = rate / pivot;
      double& own = basis_[basis_.basic(place)].weight;
      own = std::max(kLeastEdgeWeight, own + share * (share * weight - 2 * dense_products_[place]));
    }
    for (const Entry& product : products_) dense_products_[product.index] = 0;
    basis_[entering].weight = std::max(kLeastEdgeWeight, weight / (pivot * pivot));
  }

  /// The most infeasible row by its exact weight, whose row of the inverse is then known. Or -1.
  int leaving_position() {
    constexpr double kTolerableUnderestimate = 4;
    for (int position = rows_.best(); position >= 0; position = rows_.best()) {
      basis_.get_inverse_row(position, inverse_row_);
      double weight = 0;
      for (const Entry& entry : inverse_row_) weight += entry.value * entry.value;
      const double estimate = std::exchange(basis_[basis_.basic(position)].weight, weight);
      if (!(weight > kTolerableUnderestimate * estimate)) return position;
      price_row(position);
    }
    return -1;
  }

  void flip_bounds() {
    for (const int index : ratio_test_.flips()) {
      const Variable& variable = basis_[index];
      const double target = variable.can_rise() ? variable.upper : variable.lower;
      objective_ += variable.reduced_cost * (target - variable.value);
      basis_.move(index, target);
    }
    for (const Entry& change : basis_.apply_moves()) price_row(change.index);
  }

  /// Returns false if the basis had to be rebuilt instead.
  bool pivot_dual(int position, const Entry& entering, double target) {
    basis_.get_column(entering.index, column_);
    const double pivot = entry_of(column_, position);
    if (pivot == 0 || is_doubtful(entering.value, pivot)) return false;
    flip_bounds();
    Variable& variable = basis_[entering.index];
    if (sign_ * pivot * variable.reduced_cost > 0) {
      // Harris's test lets a reduced cost have the wrong sign by a little.
      if (std::abs(variable.reduced_cost) > tolerance::kCancellation) basis_.shift_cost(entering.index, 0);
      variable.reduced_cost = 0;
    }
    update_edge_weights(position, entering.index, pivot);
    objective_ += variable.reduced_cost * (basis_[basis_.basic(position)].value - target) / pivot;
    if (!basis_.exchange(position, entering.index, target, pivot, column_, row_)) return false;
    for (const Entry& entry : column_) price_row(entry.index);
    return true;
  }

  /// For a row that no move can mend. Returns true if only rounding error keeps it from the target.
  bool forgive(int position, double target) {
    Variable& variable = basis_[basis_.basic(position)];
    if (variable.violation() > tolerance::around(tolerance::kResidual, target)) {
      unmended_ = basis_.basic(position);
      return false;
    }
    variable.value = target;
    price_row(position);
    return true;
  }

  /// Counts a pivot, and perturbs the costs after too many that gained nothing.
  void watch_stall(bool has_gained, int& stalled) {
    stalled = has_gained ? 0 : stalled + 1;
    if (stalled <= kSparseStall) return;
    for (int index = 0; index < basis_.size(); ++index) perturb_cost(index);
    stalled = -basis_.rows();
  }

  /// Returns `optimal` once the point is feasible.
  std::optional<LpStatus> run_dual() {
    is_dual_bound_ = true;
    start_dual();
    for (int stalled = 0;;) {
      const bool is_cut_off = is_dual_bound_ && objective_ > cutoff_ && rows_.best() >= 0;
      if (is_cut_off && !basis_.has_shifted_costs()) return LpStatus::cut_off;
      // Perturbed costs prove nothing, so a new round starts from the true ones.
      if (is_cut_off && !std::exchange(has_restarted_, true)) return std::nullopt;
      const int position = leaving_position();
      if (position < 0) return LpStatus::optimal;
      if (pivots_ >= last_allowed_pivot_) return LpStatus::pivot_limit;

      const Variable& leaving = basis_[basis_.basic(position)];
      sign_ = leaving.value < leaving.lower ? 1 : -1;
      const double target = sign_ > 0 ? leaving.lower : leaving.upper;
      const double violation = leaving.violation();
      basis_.get_row(inverse_row_, row_);
      const Entry entering =
          ratio_test_.choose(basis_, row_, sign_, violation, pivot_threshold(leaving.weight));
      if (entering.index < 0 && !forgive(position, target)) return LpStatus::infeasible;
      if (entering.index < 0) continue;

      const bool has_gained = std::abs(basis_[entering.index].reduced_cost) > tolerance::kOptimal;
      if (!count_pivot()) return LpStatus::failed;
      if (!pivot_dual(position, entering, target)) rebuild_for_dual();
      watch_stall(has_gained, stalled);
    }
  }

  // The primal method.

  /// A rate within the tolerance still counts towards a finite bound, where the certificate may charge it.
  void price_column(int index) {
    const Variable& variable = basis_[index];
    const double rate = variable.gain_rate();
    const bool counts = rate > tolerance::kOptimal ||
                        (rate > tolerance::kCancellation && std::isfinite(variable.upper - variable.lower));
    columns_.set(index, counts ? rate * rate / devex_weights_[index] : 0);
  }

  void price_columns() {
    columns_.reset(basis_.size());
    devex_weights_.assign(basis_.size(), 1);
    for (int index = 0; index < basis_.size(); ++index) price_column(index);
  }

  /// Harris's test, for a variable whose column is known and that moves in the direction sign_.
  Blocking blocking_row() const {
    const auto room_of = [this](const Entry& entry, bool is_tolerant) {
      const Variable& variable = basis_[basis_.basic(entry.index)];
      const double bound = sign_ * entry.value > 0 ? variable.lower : variable.upper;
      const double room = sign_ * entry.value > 0 ? variable.value - bound : bound - variable.value;
      return std::max(0.0, room + (is_tolerant ? tolerance::around(tolerance::kFeasible / 2, bound) : 0));
    };
    const double threshold = pivot_threshold(std::pow(largest_magnitude(column_), 2));
    double longest = kInfinity;
    for (const Entry& entry : column_) {
      const double size = std::abs(entry.value);
      if (size > threshold) longest = std::min(longest, room_of(entry, true) / size);
    }
    Blocking best;
    double largest = threshold;
    for (const Entry& entry : column_) {
      const double size = std::abs(entry.value);
      if (size <= largest || longest == kInfinity || room_of(entry, false) > longest * size) continue;
      const Variable& variable = basis_[basis_.basic(entry.index)];
      best = {entry.index, room_of(entry, false) / size,
              sign_ * entry.value > 0 ? variable.lower : variable.upper};
      largest = size;
    }
    return best;
  }

  void widen_bounds() {
    for (int position = 0; position < basis_.rows(); ++position) {
      Variable& variable = basis_[basis_.basic(position)];
      if (variable.lower == variable.upper) continue;
      variable.lower -= perturbation();
      variable.upper += perturbation();
    }
    has_widened_bounds_ = true;
  }

  /// Returns false if the basis had to be rebuilt instead.
  bool pivot_primal(int entering, const Blocking& blocking) {
    basis_.get_inverse_row(blocking.row, inverse_row_);
    basis_.get_row(inverse_row_, row_);
    const double pivot = entry_of(column_, blocking.row);
    if (is_doubtful(entry_of(row_, entering), pivot)) return false;
    const int leaving = basis_.basic(blocking.row);
    const double weight = devex_weights_[entering] / (pivot * pivot);
    basis_[entering].weight = 1;
    if (!basis_.exchange(blocking.row, entering, blocking.target, pivot, column_, row_)) return false;
    devex_weights_[leaving] = std::max(1.0, weight);
    price_column(leaving);
    for (const auto& [index, rate] : row_) {
      devex_weights_[index] = std::max(devex_weights_[index], rate * rate * weight);
      price_column(index);
    }
    price_column(entering);
    if (weight > kLargestDevexWeight) price_columns();
    return true;
  }

  /// Needs a feasible point.
  LpStatus run_primal() {
    price_columns();
    for (int stalled = 0, entering = columns_.best(); entering >= 0; entering = columns_.best()) {
      if (!count_pivot()) return LpStatus::failed;
      if (stalled > kSparseStall) {
        widen_bounds();
        stalled = -basis_.rows() / 10;
      }
      const Variable& variable = basis_[entering];
      sign_ = variable.reduced_cost < 0 ? 1 : -1;
      const double far_bound = sign_ > 0 ? variable.upper : variable.lower;
      basis_.get_column(entering, column_);
      const Blocking blocking = blocking_row();
      if (blocking.step < std::abs(far_bound - variable.value)) {
        stalled = blocking.step > tolerance::kFeasible ? std::min(stalled, 0) : stalled + 1;
        if (pivot_primal(entering, blocking)) continue;
        basis_.rebuild();
        price_columns();
      } else if (std::isfinite(far_bound)) {
        basis_.move(entering, far_bound);
        basis_.apply_moves();
        price_column(entering);
      } else {
        ray_variable_ = entering;
        return LpStatus::unbounded;
      }
    }
    return LpStatus::optimal;
  }

  const LinearProgram& problem_;
  const Stop& stop_;
  SparseBasis::Shared shared_;
  SparseBasis basis_;

  std::vector<Saved> saved_;  ///< The first copies_ are in use; the rest keep their memory.
  int copies_ = 0;
  int depth_ = 0;
  int copied_depth_ = 0;  ///< The saves beyond this are of the present basis.

  CandidateQueue rows_;
  CandidateQueue columns_;
  LongStepTest ratio_test_;
  std::vector<double> devex_weights_;
  SparseVector column_;
  SparseVector row_;
  SparseVector inverse_row_;
  SparseVector products_;
  std::vector<double> dense_products_;
  std::minstd_rand random_;

  bool needs_rebuild_ = false;
  bool has_widened_bounds_ = false;
  bool has_restarted_ = false;
  bool is_dual_bound_ = false;  ///< No cost was shifted by more than a perturbation.
  double objective_ = 0;
  double cutoff_ = kInfinity;
  std::int64_t pivots_ = 0;
  std::int64_t last_allowed_pivot_ = 0;
  std::int64_t last_useful_pivot_ = 0;

  int unmended_ = -1;  ///< The variable that shows the LP to be infeasible.
  int ray_variable_ = -1;
  double sign_ = 0;  ///< The way that this one must move, or that the ray's variable does.
};

}  // namespace

std::unique_ptr<Engine> make_sparse_engine(const LinearProgram& problem, const Stop& stop) {
  return std::make_unique<SparseSimplex>(problem, stop);
}

}  // namespace biperp::lp
