#include "solve/handlers/cone.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/util/tolerances.hpp"

namespace biperp {
namespace {

/// Removes what looks like rounding error from the LP's direction, and tests what is left. The last row is
/// the slope's.
bool confirm_direction(const lp::LinearProgram& cone, std::vector<double>& values) {
  values.resize(cone.column_count());
  const double noise = tolerance::kCancellation * largest_magnitude(values);
  for (double& value : values) value = value > noise ? value : 0;
  for (int row = 0; row + 1 < cone.row_count(); ++row) {
    const int variable = cone.column_count() + row;
    const double rate = dot(cone.rows[row], values);
    const double excess = std::abs(rate - std::clamp(rate, cone.lower[variable], cone.upper[variable]));
    if (excess > tolerance::kCancellation * largest_term(cone.rows[row], values)) return false;
  }
  return dot(cone.rows.back(), values) < -tolerance::kCancellation * largest_term(cone.rows.back(), values);
}

}  // namespace

void Cone::add_column(bool may_fall, bool may_rise) {
  SparseVector& parts = parts_.emplace_back();
  if (may_fall) parts.push_back({problem_.add_column(0, kInfinity, 1), -1});
  if (may_rise) parts.push_back({problem_.add_column(0, kInfinity, 1), 1});
}

SparseVector Cone::in_parts(const SparseVector& terms) const {
  SparseVector row;
  for (const auto& [column, value] : terms) append(row, parts_[column], value);
  return row;
}

// slope'h + sign * errors'|h|
SparseVector Cone::with_errors(const Slope& slope, double sign) const {
  SparseVector row = in_parts(slope.terms);
  for (const auto& [part, error] : in_parts(slope.errors)) row.push_back({part, sign * std::abs(error)});
  compress(row);
  return row;
}

void Cone::add_row(const SparseVector& terms, double lower, double upper) {
  if (SparseVector row = in_parts(terms); !row.empty()) problem_.add_row(std::move(row), lower, upper);
}

void Cone::forbid_ascent(const Slope& slope) { problem_.add_row(with_errors(slope, -1), -kInfinity, 0); }

lp::LpStatus Cone::descend(const Slope& slope, double longest, const SolveContext& context,
                           std::vector<double>& direction) const {
  lp::LinearProgram descending = problem_;
  descending.add_row(with_errors(slope, 1), -kInfinity, -1);
  lp::Solver solver(std::move(descending), context);
  lp::LpStatus status = solver.solve(lp::ProofLevel::point, {longest});
  std::vector<double> values = solver.values();
  if (status == lp::LpStatus::optimal && !confirm_direction(solver.problem(), values)) {
    status = solver.solve(lp::ProofLevel::precise, {longest});
    values = solver.values();
  }
  if (status != lp::LpStatus::optimal) return status;
  for (const SparseVector& parts : parts_) direction.push_back(dot(parts, values));
  return status;
}

}  // namespace biperp
