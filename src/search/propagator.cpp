#include "search/propagator.hpp"

#include <algorithm>
#include <cmath>

namespace biperp::search {
namespace {

constexpr int kLongestFunction = 3;
constexpr int kPropagationRounds = 2;

/// Dividing by a smaller coefficient would magnify the rounding error beyond the tolerance.
constexpr double kSmallestRate = 1e-3;

/// The least value of  sign * terms  within the bounds, leaving out one column.
double least_of(const lp::Problem& bounds, const SparseVector& terms, double sign, int except = -1) {
  double least = 0;
  for (const auto& [column, value] : terms) {
    if (column != except) least += sign * value * (sign * value > 0 ? bounds.lower : bounds.upper)[column];
  }
  return least;
}

/// rate * column <= limit - least,  if that is news and safe from rounding.
std::optional<Literal> bound_from(const lp::Problem& bounds, int column, double rate, double limit,
                                  double least) {
  const double value = (limit - least) / rate;
  const double gain = rate > 0 ? bounds.upper[column] - value : value - bounds.lower[column];
  const double error = tolerance::kRounding * std::abs(least / rate);
  const bool is_safe = std::abs(rate) >= kSmallestRate && error < tolerance::kFeasible / 10;
  if (!is_safe || !(gain > tolerance::around(tolerance::kCheck, value))) return std::nullopt;
  return rate > 0 ? at_most(column, value) : at_least(column, value);
}

}  // namespace

Propagator::Propagator(const Problem& problem, bool is_on) {
  const lp::Problem& relaxation = problem.relaxation;
  for (const auto& [at_bound, other] : problem.pairs) {
    const SparseVector terms = relaxation.terms_of(other.form);
    if (!is_on || at_bound.form >= relaxation.column_count() || count(terms) > kLongestFunction) continue;
    ShortPair& pair = pairs_.emplace_back(ShortPair{at_bound, other, 0, {}, -other.side() * other.value});
    for (const auto& [column, value] : terms) {
      if (column == at_bound.form) {
        pair.own_rate = -other.side() * value;
      } else {
        pair.rest.push_back({column, -other.side() * value});
      }
    }
  }
}

bool Propagator::narrow_columns(Domain& domain, int form) {
  const lp::Problem& bounds = domain.lp().problem();
  const SparseVector& terms = domain.forms().terms(form);
  for (const double sign : {1.0, -1.0}) {
    const double limit = sign > 0 ? bounds.upper[form] : -bounds.lower[form];
    if (std::isinf(limit)) continue;
    for (const auto& [column, value] : terms) {
      const auto bound =
          bound_from(bounds, column, sign * value, limit, least_of(bounds, terms, sign, column));
      if (bound && !domain.infer(*bound)) return false;
    }
  }
  return true;
}

bool Propagator::settle(Domain& domain, const ShortPair& pair) {
  const lp::Problem& bounds = domain.lp().problem();
  const Literal& at_bound = pair.at_bound;
  if (bounds.lower[at_bound.form] == bounds.upper[at_bound.form]) return true;
  const double room = pair.limit - pair.own_rate * at_bound.value;
  const double least = least_of(bounds, pair.rest, 1);
  // Wherever y is at its bound the other side holds too, so it holds everywhere.
  const bool is_at_face = at_bound.value == (at_bound.is_upper ? bounds.lower : bounds.upper)[at_bound.form];
  const double noise = tolerance::kRounding * 10 * std::max(1.0, std::abs(room));
  if (is_at_face && -least_of(bounds, pair.rest, -1) <= room + noise) return domain.infer(pair.other);

  if (pair.own_rate == 0) {
    return least <= room + tolerance::around(tolerance::kZero, room) || domain.infer(at_bound);
  }
  // If the other side limits y in the same direction, the weaker of the two limits holds.
  if ((pair.own_rate > 0) != at_bound.is_upper) return true;
  if (least >= room - noise && std::abs(pair.own_rate) >= kSmallestRate) return domain.infer(at_bound);
  const auto bound = bound_from(bounds, at_bound.form, pair.own_rate, pair.limit, least);
  return !bound || domain.infer(*bound);
}

bool Propagator::run(Domain& domain) const {
  for (int round = 0, known = -1; round < kPropagationRounds && known < domain.changes(); ++round) {
    known = domain.changes();
    for (int index = 0; index < count(pairs_); ++index) {
      Stop::heed_at_times(index);
      if (!narrow_columns(domain, pairs_[index].other.form)) return false;
    }
    for (const ShortPair& pair : pairs_) {
      if (!settle(domain, pair)) return false;
    }
  }
  return true;
}

}  // namespace biperp::search
