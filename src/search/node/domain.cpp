#include "search/node/domain.hpp"

#include <algorithm>
#include <stdexcept>

namespace biperp::search {

Domain::Domain(const Problem& problem, const LinearForms& forms, const SolveContext& context,
               const SearchSettings& settings)
    : forms_(forms),
      debug_solution_(problem, forms, settings.known),
      lp_(problem.relaxation, context),
      relaxation_size_(problem.relaxation.variable_count()),
      clauses_(problem.pairs),
      learns_(settings.techniques.has(Technique::learning)),
      learning_counter_(settings.counter(Technique::learning)) {
  for (int variable = 0; variable < relaxation_size_; ++variable) {
    Stop::poll_periodically(variable);
    ranges_.push_back(
        {problem.relaxation.lower[variable], problem.relaxation.upper[variable], false, false, variable});
  }
}

void Domain::push() {
  marks_.push_back({count(changes_), count(assumed_), count(strict_)});
  lp_.push();
}

void Domain::pop() {
  const Mark mark = marks_.back();
  marks_.pop_back();
  for (; count(changes_) > mark.changes; changes_.pop_back()) {
    ranges_[changes_.back().form] = changes_.back().before;
  }
  assumed_.resize(mark.assumed);
  strict_.resize(mark.strict);
  lp_.pop();
}

Domain::Truth Domain::truth(Literal literal) const {
  if (literal.form >= ranges_.end_index()) return Truth::open;
  literal = forms_.rounded(literal);
  const FormBounds& range = ranges_[literal.form];
  const double rounding = tolerance::kLastDigits * std::abs(literal.value);
  const double least_slack = literal.is_upper ? literal.value - range.upper : range.lower - literal.value;
  const bool needs_slack =
      literal.is_strict && !(literal.is_upper ? range.upper_is_strict : range.lower_is_strict);
  if (needs_slack ? least_slack > rounding : least_slack >= -rounding) return Truth::holds;

  const double most_slack = literal.is_upper ? literal.value - range.lower : range.upper - literal.value;
  const bool is_strict =
      literal.is_strict || (literal.is_upper ? range.lower_is_strict : range.upper_is_strict);
  return (is_strict ? most_slack <= rounding : most_slack < -rounding) ? Truth::fails : Truth::open;
}

bool Domain::implies(const Clause& clause) const {
  return std::ranges::any_of(clause,
                             [this](const Literal& literal) { return truth(literal) == Truth::holds; });
}

// The literal must be open.
void Domain::tighten(Literal literal) {
  literal = forms_.rounded(literal);
  if (literal.form >= ranges_.end_index()) ranges_.resize(forms_.size());
  FormBounds& range = ranges_[literal.form];
  changes_.push_back({literal.form, range});
  const double value = std::clamp(literal.value, range.lower, range.upper);
  (literal.is_upper ? range.upper : range.lower) = value;
  (literal.is_upper ? range.upper_is_strict : range.lower_is_strict) = literal.is_strict;
  if (literal.is_strict) strict_.push_back(literal);
  if (range.variable < 0) range.variable = lp_.add_row(forms_.terms(literal.form));
  lp_.set_bounds(range.variable, range.lower, range.upper);
}

bool Domain::propagate(int clause) {
  const Literal* last_open = nullptr;
  for (const Literal& literal : clauses_[clause]) {
    const Truth known = truth(literal);
    if (known == Truth::fails) continue;
    if (known == Truth::holds || last_open != nullptr) return true;
    last_open = &literal;
  }
  clauses_.mark_used(clause);
  if (last_open != nullptr) tighten(*last_open);
  return last_open != nullptr;
}

bool Domain::assume(const Literal& literal) {
  assumed_.push_back(literal);
  if (enforce(literal)) return true;
  if (const DebugSolution* watching = debug_solution()) {
    watching->check_bound(kInfinity, "the propagation of clauses");
  }
  return false;
}

bool Domain::infer(const Literal& literal) {
  if (const DebugSolution* watching = debug_solution()) {
    watching->check_clause({&literal, 1}, "the propagation of bounds");
  }
  return enforce(literal);
}

void Domain::add_cut(Cut cut, const std::string& source) {
  const auto is_column = [this](const Entry& term) { return term.index < lp_.problem().column_count(); };
  if (!std::ranges::all_of(cut.terms, is_column)) throw std::logic_error("a cut's terms must be columns");
  if (debug_solution_.is_in(cut.is_global ? std::span<const Literal>() : assumed_)) {
    debug_solution_.check_cut(cut, source);
  }
  lp_.set_bounds(lp_.add_row(std::move(cut.terms)), cut.lower, kInfinity);
}

std::vector<Cut> Domain::cuts_from(int variable, bool only_tight) const {
  std::vector<Cut> cuts;
  for (const lp::LinearProgram& problem = lp_.problem(); variable < problem.variable_count(); ++variable) {
    const double lower = problem.lower[variable];
    if (only_tight && lp_.values()[variable] > lower + tolerance::around(tolerance::kZero, lower)) continue;
    cuts.push_back({problem.terms_of(variable), lower});
  }
  return cuts;
}

bool Domain::loosen_rounded_rows(double negligible) {
  bool has_changed = false;
  for (FormIndex form(relaxation_size_); form < ranges_.end_index(); ++form) {
    const FormBounds& range = ranges_[form];
    if (range.variable < 0 || range.lower_is_strict || range.upper_is_strict) continue;
    const double error = tolerance::kLastDigits * size_of_terms(forms_.terms(form), lp_.values());
    if (std::abs(lp_.reduced_cost(range.variable)) * error <= negligible) continue;
    lp_.set_bounds(range.variable, range.lower - error, range.upper + error);
    has_changed = true;
  }
  return has_changed;
}

bool Domain::enforce(const Literal& literal) {
  const Truth known = truth(literal);
  if (known != Truth::open) return known == Truth::holds;
  int next = count(changes_);
  for (tighten(literal); next < count(changes_); ++next) {
    for (const int clause : clauses_.containing(changes_[next].form)) {
      if (!propagate(clause)) return false;
    }
  }
  return true;
}

std::vector<std::pair<FormIndex, int>> Domain::forms_in_lp() const {
  std::vector<std::pair<FormIndex, int>> forms;
  for (FormIndex form; form < ranges_.end_index(); ++form) {
    if (ranges_[form].variable >= 0) forms.emplace_back(form, ranges_[form].variable);
  }
  return forms;
}

lp::LinearProgram Domain::without_cuts() const {
  lp::LinearProgram closure;
  const std::vector<double>& cost = lp_.problem().cost;
  for (const auto& [form, variable] : forms_in_lp()) {
    const FormBounds& range = ranges_[form];
    if (variable < count(cost)) {
      closure.add_column(range.lower, range.upper, cost[variable]);
    } else {
      closure.add_row(forms_.terms(form), range.lower, range.upper);
    }
  }
  return closure;
}

void Domain::learn(const Clause& clause) {
  if (debug_solution_.is_in({})) debug_solution_.check_clause(clause, "a handler's clause");
  if (learns_) clauses_.add(clause);
}

std::vector<Literal> Domain::missed_by(const Point& point) const {
  std::vector<Literal> missed;
  for (const Literal& literal : strict_) {
    if (!point.meets(forms_, literal)) missed.push_back(literal);
  }
  return missed;
}

const Clause* Domain::broken_by(const Point& point, int most_open) {
  if (clauses_.size() == clauses_.first_learnt()) return nullptr;
  TimedCall call(learning_counter_);
  int best = -1;
  std::pair<int, double> best_rank(most_open, kInfinity);
  for (int index = clauses_.first_learnt(); index < clauses_.size(); ++index) {
    std::pair<int, double> rank(0, -kInfinity);
    for (const Literal& literal : clauses_[index]) {
      const Truth known = truth(literal);
      if (known == Truth::fails) continue;
      const double slack = literal.side() * (forms_.value(literal.form, point.base) - literal.value);
      rank = {rank.first + 1, std::max(rank.second, slack)};
      if (known == Truth::holds || point.meets(forms_, literal)) rank = best_rank;
      if (rank >= best_rank) break;
    }
    if (rank < best_rank) {
      best = index;
      best_rank = rank;
    }
  }
  if (!call.succeed_if(best >= 0)) return nullptr;
  clauses_.mark_used(best);
  return &clauses_[best];
}

std::vector<double> Domain::lp_values() const {
  std::vector<double> values(relaxation_size_);
  for (int variable = 0; variable < relaxation_size_; ++variable) {
    values[variable] = std::clamp(lp_.values()[variable], ranges_[variable].lower, ranges_[variable].upper);
  }
  return values;
}

}  // namespace biperp::search
