#include "solve/lp_followers/face_lp.hpp"

#include <algorithm>
#include <utility>

namespace biperp {
namespace {

lp::LinearProgram part_of(const lp::LinearProgram& whole, const std::vector<int>& variables,
                          std::unordered_map<int, int>& places) {
  lp::LinearProgram part;
  places.reserve(variables.size());
  for (const int variable : variables) {
    if (variable < whole.column_count()) {
      places[variable] = part.add_column(whole.lower[variable], whole.upper[variable], whole.cost[variable]);
      continue;
    }
    SparseVector terms = whole.terms_of(variable);
    for (Entry& term : terms) term.index = places.at(term.index);
    places[variable] = part.add_row(std::move(terms), whole.lower[variable], whole.upper[variable]);
  }
  return part;
}

}  // namespace

FaceLp::FaceLp(const lp::LinearProgram& relaxation, const std::vector<int>& variables,
               const SolveContext& context)
    : lp_(part_of(relaxation, variables, places_), context) {}

FaceLp::FaceLp(const lp::LinearProgram& relaxation, const SolveContext& context)
    : is_whole_(true), lp_(relaxation, context) {}

int FaceLp::variable_of(int original) const {
  if (is_whole_) return original;
  const auto place = places_.find(original);
  return place == places_.end() ? -1 : place->second;
}

int FaceLp::add_row(SparseVector terms) {
  for (Entry& term : terms) term.index = variable_of(term.index);
  compress(terms);
  return lp_.add_row(std::move(terms));
}

void FaceLp::keep_to(const std::vector<search::Literal>& literals) {
  for (; !replaced_.empty(); replaced_.pop_back()) {
    lp_.set_bounds(replaced_.back().variable, replaced_.back().lower, replaced_.back().upper);
  }
  is_contradictory_ = false;
  for (const search::Literal& literal : literals) {
    const int variable = variable_of(search::variable_of(literal.form));
    if (variable < 0) continue;
    const double lower = lp_.problem().lower[variable];
    const double upper = lp_.problem().upper[variable];
    const double value = std::clamp(literal.value, lower, upper);
    is_contradictory_ |=
        literal.side() * (literal.value - value) > tolerance::around(tolerance::kResidual, value);
    if (value == (literal.is_upper ? upper : lower)) continue;
    replaced_.push_back({variable, lower, upper});
    lp_.set_bounds(variable, literal.is_upper ? lower : value, literal.is_upper ? value : upper);
  }
}

lp::LpStatus FaceLp::solve(double cutoff) {
  if (is_contradictory_) return lp::LpStatus::infeasible;
  const std::int64_t handovers = lp_.handovers();
  const lp::LpStatus status = lp_.solve(lp::ProofLevel::bound, {cutoff});
  return status == lp::LpStatus::infeasible && lp_.handovers() > handovers ? lp::LpStatus::failed : status;
}

}  // namespace biperp
