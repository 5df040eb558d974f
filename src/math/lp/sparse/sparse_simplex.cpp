#include "math/lp/sparse/sparse_simplex.hpp"

#include <optional>
#include <utility>

#include "math/lp/sparse/sparse_dual.hpp"
#include "math/lp/sparse/sparse_primal.hpp"

namespace biperp::lp {
namespace {

/// Each round is the dual method and then the primal. Another follows if either had to perturb the problem.
constexpr int kMostRounds = 30;

/// Beyond this, save() keeps no copy, and the method goes on from the basis that it has.
constexpr std::size_t kSavedSparseBytes = std::size_t{256} << 20U;

class SparseSimplex final : public Engine {
 public:
  SparseSimplex(const LinearProgram& problem, const Stop& stop)
      : problem_(problem),
        basis_(problem, shared_),
        control_(stop),
        dual_(basis_, control_),
        primal_(basis_, control_) {}

  LpStatus solve(const SimplexLimits& limits) override {
    control_.start_solve(problem_.variable_count(), limits.pivots);
    const double cutoff = limits.cutoff + tolerance::around(tolerance::kResidual, limits.cutoff);
    copy_if_saved();
    has_restarted_ = false;
    std::optional<LpStatus> status;
    for (int round = 0; !status && round < kMostRounds; ++round) status = run_round(cutoff);
    is_infeasible_ = status == LpStatus::infeasible;
    shared_.space.work += 4.0 * basis_.size();
    return status.value_or(LpStatus::failed);
  }

  double objective() const override { return objective_; }
  std::int64_t pivots() const override { return control_.pivots(); }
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
    if (!is_infeasible_) {
      multipliers = basis_.multipliers_for(problem_.cost);
      return;
    }
    multipliers.assign(basis_.rows(), 0);
    for (const auto& [row, weight] : dual_.inverse_row()) {
      const int slack = problem_.column_count() + row;
      if (!basis_[slack].is_basic() || slack == dual_.unmended()) multipliers[row] = -dual_.sign() * weight;
    }
  }

  std::vector<double> multipliers_for(std::vector<double> costs) override {
    if (is_infeasible_ && dual_.unmended() < count(costs)) costs[dual_.unmended()] = 0;
    return basis_.multipliers_for(costs);
  }

  void get_ray(std::vector<double>& ray) override {
    ray = primal_.ray();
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
  std::optional<LpStatus> run_round(double cutoff) {
    basis_.follow_problem();
    if (std::exchange(needs_rebuild_, false)) basis_.rebuild();
    if (!dual_.is_feasible()) {
      const std::optional<LpStatus> status = dual_.run(cutoff, !has_restarted_);
      has_restarted_ |= !status;
      objective_ = dual_.objective();
      if (status != LpStatus::optimal) return status;
      basis_.follow_problem();
    }
    const LpStatus status = primal_.run();
    objective_ = basis_.objective();
    if (primal_.has_widened_bounds()) return std::nullopt;
    if (status != LpStatus::optimal && status != LpStatus::unbounded) return status;
    return dual_.is_feasible() ? std::optional(status) : std::nullopt;
  }

  const LinearProgram& problem_;
  SparseBasis::Shared shared_;
  SparseBasis basis_;
  PivotControl control_;
  SparseDual dual_;
  SparsePrimal primal_;

  std::vector<Saved> saved_;  ///< The first copies_ are in use; the rest keep their memory.
  int copies_ = 0;
  int depth_ = 0;
  int copied_depth_ = 0;  ///< The saves beyond this are of the present basis.

  bool needs_rebuild_ = false;
  bool has_restarted_ = false;
  bool is_infeasible_ = false;
  double objective_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_sparse_engine(const LinearProgram& problem, const Stop& stop) {
  return std::make_unique<SparseSimplex>(problem, stop);
}

}  // namespace biperp::lp
