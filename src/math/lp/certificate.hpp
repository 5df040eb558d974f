// This confirms an engine's claims from the original data alone.
//
// For any row multipliers u,  c'z = (c - A'u)'z + u'(Az).  Minimising each term over its variable's
// bounds gives a lower bound on the LP, however inaccurate u is. With c = 0, a positive bound proves
// that the LP is infeasible.
//
// The test is one of backward error. A reduced cost is ignored only if it is within tolerance::kBackward of
// the terms that were summed to give it, so the proof is exact for data that differs in its last digits, in
// any units. Where there is a bound to charge it at, it must be smaller still. The rounding error of the
// bound's own sum is taken off it.
#pragma once

#include <span>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "math/util/double_double.hpp"

namespace biperp::lp {

/// What some multipliers prove. It keeps its memory from one evaluation to the next.
class Certificate {
 public:
  /// The bound, or -infinity. A reduced cost that is ignored is charged at the size of `values`, which are by
  /// variable.
  double bound(const LinearProgram& problem, std::span<const double> multipliers,
               std::span<const double> values);
  double bound(const LinearProgram& problem, std::span<const DoubleDouble> multipliers,
               std::span<const double> values);

  /// The contradiction must be larger than a change in the data's last digits could remove.
  bool proves_infeasible(const LinearProgram& problem, std::span<const double> multipliers,
                         std::span<const double> values);
  bool proves_infeasible(const LinearProgram& problem, std::span<const DoubleDouble> multipliers,
                         std::span<const double> values);

  /// By variable, from the last evaluation, with nothing ignored.
  double reduced_cost(int variable) const { return sums_[variable].value; }
  double terms(int variable) const { return sums_[variable].terms; }
  bool is_ignored(int variable) const { return sums_[variable].is_rounding_error(); }

 private:
  struct Sum {
    double value;
    double terms;  ///< The total of their magnitudes.

    bool is_rounding_error() const { return std::abs(value) <= tolerance::kBackward * terms; }
  };

  Sum evaluate(const LinearProgram& problem, bool has_costs, std::span<const double> multipliers,
               std::span<const double> values);
  Sum evaluate(const LinearProgram& problem, bool has_costs, std::span<const DoubleDouble> multipliers,
               std::span<const double> values);
  void start(const LinearProgram& problem, bool has_costs);
  /// Times a huge value, even a cost that is ignored can be large. If wary, it is charged against the proof.
  double charged_at(const LinearProgram& problem, int variable, std::span<const double> values,
                    bool is_wary) const;

  std::vector<Sum> sums_;
};

/// Recomputes the rows' entries of `values` from the columns', and tests every bound within the absolute
/// tolerances.
bool confirm_point(const LinearProgram& problem, std::vector<double>& values);

/// The same with no absolute tolerance, and with these bounds. The columns are moved within theirs, and each
/// row may miss its own by this share of its terms.
bool holds_closely(const LinearProgram& problem, std::span<const double> lower, std::span<const double> upper,
                   std::vector<double>& values, double share = tolerance::kLastDigits);

/// The same, once each column that is all but at a bound, or at zero, has been put there.
bool confirm_point_closely(const LinearProgram& problem, std::span<const double> lower,
                           std::span<const double> upper, std::vector<double>& values,
                           double share = tolerance::kLastDigits);

/// Scales the columns' direction to a largest entry of 1 and appends the rows'. Tests that it lowers the
/// objective and that no bound stops it.
bool confirm_ray(const LinearProgram& problem, std::vector<double>& ray);

}  // namespace biperp::lp
