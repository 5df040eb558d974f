#include "verify/exact/proof.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "model/program.hpp"
#include "verify/exact/linearization.hpp"
#include "verify/exact/optimality.hpp"

namespace biperp::exact {
namespace {

/// The exact point is within this share of each variable's magnitude from the given one.
constexpr double kReach = 10 * tolerance::kCheck;

/// A condition that is nearly tight may or may not be meant to be, so each of these reads a pattern in turn.
constexpr std::array kTolerances{1e-10, tolerance::kCheck, 1e-8, 1e-13, 0.0};

Rational value_at(const Polynomial& polynomial, const System& system) {
  Rational sum = polynomial.constant;
  for (const auto& [column, value] : polynomial.terms) sum += value * system.value(column);
  for (const auto& [factors, value] : polynomial.products) {
    sum += value * system.value(factors.first) * system.value(factors.second);
  }
  return sum;
}

bool is_within(const RationalInterval& range, const Rational& value) {
  return !range.is_above(value) && !range.is_below(value);
}

bool meets_row(const Numbers& numbers, int row, const System& point) {
  return is_within(numbers.row_ranges[row],
                   value_at({0, numbers.rows[row], numbers.row_products[row]}, point));
}

Rational given_value(const Program& program, const CandidatePoint& point, int column) {
  const double value = point.values[column];
  return shortest_decimal(program.columns[column].is_integer() ? std::round(value) : value);
}

RationalInterval held(RationalInterval range, Tight tight) {
  if (tight.lower) range.upper = range.upper && range.upper < range.lower ? range.upper : range.lower;
  if (tight.upper) range.lower = std::max(range.lower, range.upper);
  return range;
}

RationalInterval narrowed(RationalInterval range, const Rational& lower, const Rational& upper) {
  if (!range.is_above(lower)) range.lower = lower;
  if (!range.is_below(upper)) range.upper = upper;
  return range;
}

/// Every point of it is feasible. If loose, it keeps only as much of the pattern as makes the pairs hold.
System feasible_points(const Program& program, const Numbers& numbers, const CandidatePoint& point,
                       const ActiveSet& pattern, bool is_loose) {
  std::vector<Tight> columns = is_loose ? std::vector<Tight>(program.columns.size()) : pattern.columns;
  for (const Pair& pair : program.pairs) columns[pair.column] = pattern.columns[pair.column];
  System system;
  for (int column = 0; column < count(program.columns); ++column) {
    const Rational given = given_value(program, point, column);
    const Rational reach = program.columns[column].is_integer() ? 0 : kReach * point.magnitudes[column];
    system.add_variable(narrowed(held(numbers.bounds[column], columns[column]), given - reach, given + reach),
                        given);
  }
  for (int row = 0; row < count(program.rows); ++row) {
    system.add_row(numbers.rows[row], held(numbers.row_ranges[row], is_loose ? Tight() : pattern.rows[row]));
  }
  for (int index = 0; index < count(program.pairs); ++index) {
    const Pair& pair = program.pairs[index];
    const auto [at_lower, at_upper] = columns[pair.column];
    int sign = pattern.signs[index];
    if (is_loose && sign == 0) sign = static_cast<int>(at_lower) - static_cast<int>(at_upper);
    // A function that is not zero keeps half of its size.
    const Rational least = is_loose ? 0 : sign * std::abs(evaluate(pair.function, point.values)) / 2;
    const std::optional<Rational> bound = least - numbers.functions[index].constant;
    system.add_row(numbers.functions[index].terms,
                   {sign < 0 ? std::nullopt : bound, sign > 0 ? std::nullopt : bound});
  }
  return system;
}

/// Judges the point by the definition, apart from how it was found.
bool is_feasible(const Program& program, const Numbers& numbers, const System& point) {
  bool holds = true;
  for (int column = 0; column < count(program.columns); ++column) {
    holds &= is_within(numbers.bounds[column], point.value(column));
    holds &= !program.columns[column].is_integer() || denominator(point.value(column)) == 1;
  }
  for (int row = 0; row < count(program.rows); ++row) holds &= meets_row(numbers, row, point);
  for (int index = 0; index < count(program.pairs); ++index) {
    const int column = program.pairs[index].column;
    const int sign = value_at(numbers.functions[index], point).sign();
    holds &= sign == 0 ||
             (sign > 0 ? numbers.bounds[column].lower : numbers.bounds[column].upper) == point.value(column);
  }
  return holds;
}

ActiveSet exact_active_set(const Numbers& numbers, const System& point) {
  const auto tight = [](const RationalInterval& range, const Rational& value) {
    return Tight{range.lower == value, range.upper == value && !range.is_point()};
  };
  ActiveSet pattern;
  for (int column = 0; column < count(numbers.bounds); ++column) {
    pattern.columns.push_back(tight(numbers.bounds[column], point.value(column)));
  }
  for (int row = 0; row < count(numbers.rows); ++row) {
    pattern.rows.push_back(tight(numbers.row_ranges[row], value_at({0, numbers.rows[row], {}}, point)));
  }
  for (const Polynomial& function : numbers.functions) {
    pattern.signs.push_back(value_at(function, point).sign());
  }
  return pattern;
}

/// The conditions for optimality take a pair to be strict wherever the pattern does not have it tight.
bool have_same_pairs(const Program& program, const ActiveSet& first, const ActiveSet& second) {
  const auto is_tight = [](Tight tight) { return tight.lower || tight.upper; };
  return first.signs == second.signs && std::ranges::all_of(program.pairs, [&](const Pair& pair) {
           return is_tight(first.columns[pair.column]) == is_tight(second.columns[pair.column]);
         });
}

/// Neither the pairs nor a lower level's optimality depend on which of the leader's rows and bounds are
/// tight.
ActiveSet with_leader_released(const Program& program, ActiveSet pattern) {
  const std::vector<int> pairs = program.pair_counts();
  for (int column = 0; column < count(program.columns); ++column) {
    if (program.columns[column].level == kLeader && pairs[column] == 0) pattern.columns[column] = {};
  }
  for (int row = 0; row < count(program.rows); ++row) {
    if (program.rows[row].level == kLeader) pattern.rows[row] = {};
  }
  return pattern;
}

/// The model must have no curved rows.
std::optional<System> rebuild(const Linearization& model, const CandidatePoint& point,
                              const Optimality* optimality) {
  const Program& program = model.program;
  const Numbers& numbers = model.numbers;
  const auto attempt = [&](const ActiveSet& pattern, bool is_loose) -> std::optional<System> {
    System system = feasible_points(program, numbers, point, pattern, is_loose);
    const bool is_judged = optimality != nullptr && !is_loose;
    if (is_judged) optimality->add_to_system(pattern, system);
    if (!system.solve() || !is_feasible(program, numbers, system)) return std::nullopt;
    if (is_judged && !have_same_pairs(program, pattern, exact_active_set(numbers, system))) {
      return std::nullopt;
    }
    return system;
  };
  for (const double tolerance : kTolerances) {
    const ActiveSet pattern = active_set_of(program, point, tolerance);
    if (std::optional<System> found = attempt(pattern, false)) return found;
    // What rounding shows as tight may be slack by a hair.
    std::optional<System> found = attempt(pattern, true);
    if (found && optimality != nullptr) found = attempt(exact_active_set(numbers, *found), false);
    if (!found && optimality != nullptr) found = attempt(with_leader_released(program, pattern), false);
    if (found) return found;
  }
  return std::nullopt;
}

std::vector<Rational> given_values(const Program& program, const CandidatePoint& point) {
  std::vector<Rational> values(point.values.size());
  for (int column = 0; column < count(values); ++column) values[column] = given_value(program, point, column);
  return values;
}

/// Tries linear models in turn, until the point of one meets the curved rows themselves.
std::optional<System> rebuild_on_curved_rows(const Linearization& model, const CandidatePoint& point,
                                             const Optimality* optimality, const System& relaxed) {
  const std::vector<Rational> given = given_values(model.program, point);
  const auto with_factors_of = [&](const System& near) {
    std::vector<Rational> values(given.size());
    for (int column = 0; column < count(values); ++column) values[column] = near.value(column);
    return rebuild(model.with_factors_at(values), point, optimality);
  };
  // A curved row may itself determine a factor, and the root may be a simple fraction.
  for (const double tolerance : {tolerance::kCheck, 1e-10}) {
    std::vector<Rational> simple = given;
    for (int column = 0; column < count(given); ++column) {
      const Rational room = tolerance * point.magnitudes[column];
      simple[column] = simplest_between(given[column] - room, given[column] + room);
    }
    if (auto found = rebuild(model.with_factors_at(simple), point, optimality)) return found;
  }
  if (auto found = with_factors_of(relaxed)) return found;

  std::vector<double> reaches = point.magnitudes;
  for (double& reach : reaches) reach *= kReach;
  // An equation often defines a variable that has a limit. One of the two sides leaves room within that
  // limit.
  for (const int side : {1, -1}) {
    std::optional<System> near = rebuild(model.with_tangents_at(given, reaches, side), point, optimality);
    if (!near) continue;
    if (is_feasible(model.program, model.numbers, *near)) return near;
    if (auto found = with_factors_of(*near)) return found;
  }
  return std::nullopt;
}

/// The first row that the point breaks, for a message; or nothing.
std::string broken_row(const Program& program, const Numbers& numbers, const System& point) {
  std::vector<int> places(program.levels());
  for (int row = 0; row < count(program.rows); ++row) {
    const int place = ++places[program.rows[row].level];
    if (!meets_row(numbers, row, point)) return row_label(program.rows[row], place);
  }
  return "";
}

}  // namespace

ExactResult prove(const Model& model, const io::ModelTexts& texts, const std::vector<double>& values) {
  const Program& program = model.program();
  const Numbers numbers = numbers_of(texts);
  const CandidatePoint point = CandidatePoint::of(program, values);
  const Linearization fixed = Linearization::with_integers_at(program, numbers, given_values(program, point));
  const Optimality optimality(fixed.program, fixed.numbers);
  const bool needs_conditions = !optimality.is_trivial() && optimality.obstacle().empty();
  const Optimality* const conditions = needs_conditions ? &optimality : nullptr;
  const Linearization relaxation = fixed.without_curved_rows();
  std::optional<System> found = rebuild(relaxation, point, conditions);
  ExactResult proof;
  if (!found) {
    if (needs_conditions && rebuild(relaxation, point, nullptr)) proof.kind = ExactResult::Kind::not_optimal;
    return proof;
  }
  if (std::string row = broken_row(program, numbers, *found); !row.empty()) {
    found = rebuild_on_curved_rows(fixed, point, conditions, *found);
    if (!found || !is_feasible(program, numbers, *found)) {
      return {ExactResult::Kind::undecided, std::move(row), {}, {}};
    }
  }
  if (!optimality.obstacle().empty()) {
    proof.reason = "the " + level_name(program.levels() - 1) + ", since " + optimality.obstacle();
  } else if (program.levels() > kThirdLevel) {
    proof.reason = "the follower, since it has a level below it";
  }
  proof.kind = proof.reason.empty() ? ExactResult::Kind::proved : ExactResult::Kind::feasible;
  for (int column = 0; column < count(values); ++column) proof.values.push_back(found->value(column).str());
  proof.objective = value_at(numbers.objectives[kLeader], *found).str();
  return proof;
}

}  // namespace biperp::exact
