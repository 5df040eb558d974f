#include "solve/bound_tightener.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/tolerances.hpp"

namespace biperp {

BoundTightener::BoundTightener(lp::LinearProgram relaxation, double greatest_cost,
                               const SolveContext& context, Counter* counter)
    : lower_(relaxation.lower),
      upper_(relaxation.upper),
      lp_(std::move(relaxation), context),
      counter_(counter) {
  if (std::isinf(greatest_cost)) return;
  lp_.set_bounds(lp_.add_row(to_sparse(lp_.problem().cost)), -kInfinity,
                 greatest_cost + tolerance::around(tolerance::kZero, greatest_cost));
}

void BoundTightener::keep_to(const std::vector<search::Literal>& literals) {
  for (int variable = 0; variable < count(lower_); ++variable) {
    lp_.set_bounds(variable, lower_[variable], upper_[variable]);
  }
  for (const search::Literal& literal : literals) {
    if (literal.form.value() >= count(lower_)) continue;
    const int variable = variable_of(literal.form);
    const double lower = lp_.problem().lower[variable];
    const double upper = lp_.problem().upper[variable];
    const double value = std::clamp(literal.value, lower, upper);
    lp_.set_bounds(variable, literal.is_upper ? lower : value, literal.is_upper ? value : upper);
  }
}

double BoundTightener::least(const SparseVector& terms) {
  TimedCall call(counter_);
  // The LP would take small costs for zero.
  const double unit = terms.empty() ? 1 : std::min(1.0, largest_magnitude(terms));
  lp_.set_cost(to_dense(scaled(terms, 1 / unit), lp_.problem().column_count()));
  const lp::LpStatus status = lp_.solve(lp::ProofLevel::bound);
  if (status != lp::LpStatus::optimal) return status == lp::LpStatus::infeasible ? kInfinity : -kInfinity;
  call.succeed_if(true);
  point_ = lp_.values();
  // Well clear of the tolerances, so that no point is taken to lie on the bound that does not.
  constexpr double kMargin = 1e-4;
  return unit * lp_.bound() - tolerance::around(kMargin, unit * lp_.bound());
}

}  // namespace biperp
