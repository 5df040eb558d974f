#include "math/lp/highs_engine.hpp"

#include <algorithm>
#include <cmath>

#include "math/lp/highs_handle.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lp {
namespace {

class HighsEngine final : public Engine {
 public:
  HighsEngine(const LinearProgram& problem, const Stop& stop)
      : problem_(problem),
        stop_(stop),
        handle_(make_highs(problem, stop)),
        highs_(handle_.get()),
        cost_(problem.cost),
        lower_(problem.lower),
        upper_(problem.upper) {
    // Presolve would discard the basis, and gives no rays.
    Highs_setStringOptionValue(highs_, "presolve", "off");
    Highs_setStringOptionValue(highs_, "solver", "simplex");
    // Exact edge weights would be computed afresh after every restore(). The problem is scaled already.
    constexpr int kDevex = 1;
    Highs_setIntOptionValue(highs_, "simplex_dual_edge_weight_strategy", kDevex);
    Highs_setIntOptionValue(highs_, "simplex_scale_strategy", 0);
  }

  LpStatus solve(const SimplexLimits& limits) override {
    follow_problem();
    const double margin = tolerance::around(tolerance::kResidual, limits.cutoff);
    Highs_setDoubleOptionValue(highs_, "objective_bound", limits.cutoff + margin);
    Highs_setIntOptionValue(highs_, "simplex_iteration_limit", limits.pivots);
    status_ = run_highs(highs_, stop_);
    int iterations = 0;
    Highs_getIntInfoValue(highs_, "simplex_iteration_count", &iterations);
    pivots_ += std::max(iterations, 0);

    if (status_ == kHighsModelStatusOptimal) return LpStatus::optimal;
    if (status_ == kHighsModelStatusInfeasible) return LpStatus::infeasible;
    if (status_ == kHighsModelStatusUnbounded) return LpStatus::unbounded;
    if (status_ == kHighsModelStatusObjectiveBound) return LpStatus::cut_off;
    if (status_ == kHighsModelStatusIterationLimit) return LpStatus::pivot_limit;
    return LpStatus::failed;
  }

  double objective() const override { return Highs_getObjectiveValue(highs_); }
  std::int64_t pivots() const override { return pivots_; }
  void refresh() override { Highs_clearSolver(highs_); }

  void get_values(std::vector<double>& values) override {
    values.assign(problem_.variable_count(), 0);
    Highs_getSolution(highs_, values.data(), nullptr, values.data() + problem_.column_count(), nullptr);
  }

  void get_multipliers(std::vector<double>& multipliers) override {
    multipliers.assign(problem_.row_count(), 0);
    if (status_ == kHighsModelStatusInfeasible) {
      int has_ray = 0;
      Highs_getDualRay(highs_, &has_ray, multipliers.data());
    } else {
      Highs_getSolution(highs_, nullptr, nullptr, nullptr, multipliers.data());
    }
  }

  // HiGHS does not say which variable it could not mend, so a Farkas ray is left as it is.
  std::vector<double> multipliers_for(std::vector<double> costs) override {
    std::vector<double> multipliers(problem_.row_count());
    std::vector<int> basic(problem_.row_count());
    if (status_ == kHighsModelStatusInfeasible || basic.empty() ||
        Highs_getBasicVariables(highs_, basic.data()) != kHighsStatusOk) {
      return multipliers;
    }
    std::vector<double> right;
    right.reserve(basic.size());
    for (const int variable : basic) right.push_back(variable >= 0 ? costs[variable] : 0);

    // HiGHS takes small numbers for zero.
    const double unit = largest_magnitude(right);
    if (!std::isnormal(unit)) return multipliers;
    for (double& cost : right) cost /= unit;
    Highs_getBasisTransposeSolve(highs_, right.data(), multipliers.data(), nullptr, nullptr);
    for (double& multiplier : multipliers) multiplier *= unit;
    return multipliers;
  }

  void get_ray(std::vector<double>& ray) override {
    ray.assign(problem_.column_count(), 0);
    int has_ray = 0;
    Highs_getPrimalRay(highs_, &has_ray, ray.data());
  }

  std::vector<int> nonbasic() const override {
    const std::vector<int> statuses = basis();
    std::vector<int> variables;
    for (int variable = 0; variable < count(statuses); ++variable) {
      if (statuses[variable] != kHighsBasisStatusBasic) variables.push_back(variable);
    }
    return variables;
  }

  void save() override {
    follow_problem();
    saved_.push_back(status_ == kHighsModelStatusNotset ? std::vector<int>() : basis());
  }

  void restore() override {
    const int rows = Highs_getNumRow(highs_);
    if (rows > problem_.row_count()) Highs_deleteRowsByRange(highs_, problem_.row_count(), rows - 1);
    lower_.resize(problem_.variable_count());
    upper_.resize(problem_.variable_count());
    follow_problem();
    const std::vector<int>& statuses = saved_.back();
    if (!statuses.empty()) Highs_setBasis(highs_, statuses.data(), statuses.data() + problem_.column_count());
    saved_.pop_back();
  }

 private:
  /// Each variable's status, or nothing if HiGHS has no basis.
  std::vector<int> basis() const {
    std::vector<int> statuses(lower_.size(), kHighsBasisStatusNonbasic);
    Highs_getBasis(highs_, statuses.data(), statuses.data() + problem_.column_count());
    if (std::ranges::count(statuses, kHighsBasisStatusBasic) != Highs_getNumRow(highs_)) statuses.clear();
    return statuses;
  }

  void follow_problem() {
    const int columns = problem_.column_count();
    if (cost_ != problem_.cost) Highs_changeColsCostByRange(highs_, 0, columns - 1, problem_.cost.data());
    for (int variable = 0; variable < count(lower_); ++variable) {
      const double lower = problem_.lower[variable];
      const double upper = problem_.upper[variable];
      if (lower == lower_[variable] && upper == upper_[variable]) continue;
      if (variable < columns) {
        Highs_changeColBounds(highs_, variable, lower, upper);
      } else {
        Highs_changeRowBounds(highs_, variable - columns, lower, upper);
      }
    }
    add_missing_rows(highs_, problem_);
    cost_ = problem_.cost;
    lower_ = problem_.lower;
    upper_ = problem_.upper;
  }

  const LinearProgram& problem_;
  const Stop& stop_;
  HighsHandle handle_;
  void* highs_;
  std::vector<double> cost_;  ///< These three are what HiGHS was last told.
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<std::vector<int>> saved_;
  int status_ = kHighsModelStatusNotset;
  std::int64_t pivots_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_highs_engine(const LinearProgram& problem, const Stop& stop) {
  return std::make_unique<HighsEngine>(problem, stop);
}

}  // namespace biperp::lp
