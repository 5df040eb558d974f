#include "search/handlers/pair_propagator.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {
namespace {

constexpr int kLongestFunction = 3;
constexpr int kPropagationRounds = 2;

/// Dividing by a smaller coefficient would magnify the rounding error beyond the tolerance.
constexpr double kSmallestRate = 1e-3;

/// The least value of  sign * terms  within the bounds, leaving out one column.
double least_of(const lp::LinearProgram& bounds, const SparseVector& terms, double sign, int except = -1) {
  double least = 0;
  for (const auto& [column, value] : terms) {
    if (column != except) least += sign * value * (sign * value > 0 ? bounds.lower : bounds.upper)[column];
  }
  return least;
}

/// The most that rounding can have changed a sum of the constant and of these terms at their bounds.
double rounding_in(const lp::LinearProgram& bounds, const SparseVector& terms, double sign, double constant,
                   int except = -1) {
  double size = std::abs(constant);
  for (const auto& [column, value] : terms) {
    if (column != except) size += std::abs(value * (sign * value > 0 ? bounds.lower : bounds.upper)[column]);
  }
  return tolerance::kRounding * size;
}

/// rate * column + sign * (the other terms) <= limit,  as a bound on the column, if that is news. It is
/// weakened by its rounding error.
std::optional<Literal> bound_from(const lp::LinearProgram& bounds, int column, double rate,
                                  const SparseVector& terms, double sign, double limit) {
  const double room = limit - least_of(bounds, terms, sign, column);
  const double gain = rate > 0 ? bounds.upper[column] - room / rate : room / rate - bounds.lower[column];
  if (std::abs(rate) < kSmallestRate || !(gain > tolerance::around(tolerance::kCheck, room / rate))) {
    return std::nullopt;
  }
  // Where nothing cancels, only the bound's own last digits are in doubt, as the data's are.
  const double rounding = rounding_in(bounds, terms, sign, limit, column);
  const double margin = rounding <= 2 * tolerance::kRounding * std::abs(room) ? 0 : rounding;
  if (margin > tolerance::kFeasible * std::abs(rate)) return std::nullopt;
  return rate > 0 ? at_most(form_of(column), (room + margin) / rate)
                  : at_least(form_of(column), (room + margin) / rate);
}

}  // namespace

PairPropagator::PairPropagator(const Problem& problem) {
  const lp::LinearProgram& relaxation = problem.relaxation;
  for (const auto& [at_bound, other] : problem.pairs) {
    const SparseVector terms = relaxation.terms_of(variable_of(other.form));
    const int y = variable_of(at_bound.form);
    if (y >= relaxation.column_count() || count(terms) > kLongestFunction) continue;
    ShortPair& pair = pairs_.emplace_back(ShortPair{at_bound, other, 0, {}, -other.side() * other.value});
    for (const auto& [column, value] : terms) {
      if (column == y) {
        pair.own_rate = -other.side() * value;
      } else {
        pair.rest.push_back({column, -other.side() * value});
      }
    }
  }
}

bool PairPropagator::narrow_columns(Domain& domain, FormIndex form) {
  const lp::LinearProgram& bounds = domain.lp().problem();
  const SparseVector& terms = domain.forms().terms(form);
  for (const double sign : {1.0, -1.0}) {
    const double limit = sign > 0 ? bounds.upper[variable_of(form)] : -bounds.lower[variable_of(form)];
    if (std::isinf(limit)) continue;
    for (const auto& [column, value] : terms) {
      const auto bound = bound_from(bounds, column, sign * value, terms, sign, limit);
      if (bound && !domain.infer(*bound)) return false;
    }
  }
  return true;
}

bool PairPropagator::settle(Domain& domain, const ShortPair& pair) {
  const lp::LinearProgram& bounds = domain.lp().problem();
  const Literal& at_bound = pair.at_bound;
  const int y = variable_of(at_bound.form);
  if (bounds.lower[y] == bounds.upper[y]) return true;
  const double room = pair.limit - pair.own_rate * at_bound.value;
  const double least = least_of(bounds, pair.rest, 1);
  // Wherever y is at its bound the other side holds too, so it holds everywhere.
  const bool is_at_face = at_bound.value == (at_bound.is_upper ? bounds.lower : bounds.upper)[y];
  if (is_at_face && -least_of(bounds, pair.rest, -1) <= room) return domain.infer(pair.other);
  const double constants = std::abs(pair.limit) + std::abs(pair.own_rate * at_bound.value);
  if (pair.own_rate == 0) {
    return least <= room + 4 * rounding_in(bounds, pair.rest, 1, constants) || domain.infer(at_bound);
  }
  // If the other side limits y in the same direction, the weaker of the two limits holds.
  if ((pair.own_rate > 0) != at_bound.is_upper) return true;
  if (least >= room && std::abs(pair.own_rate) >= kSmallestRate) return domain.infer(at_bound);
  const auto bound = bound_from(bounds, y, pair.own_rate, pair.rest, 1, pair.limit);
  return !bound || domain.infer(*bound);
}

bool PairPropagator::run(Domain& domain) const {
  for (int round = 0, known = -1; round < kPropagationRounds && known < domain.changes(); ++round) {
    known = domain.changes();
    for (int index = 0; index < count(pairs_); ++index) {
      Stop::poll_periodically(index);
      if (!narrow_columns(domain, pairs_[index].other.form)) return false;
    }
    for (const ShortPair& pair : pairs_) {
      if (!settle(domain, pair)) return false;
    }
  }
  return true;
}

}  // namespace biperp::search
