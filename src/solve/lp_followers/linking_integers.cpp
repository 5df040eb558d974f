#include "solve/lp_followers/linking_integers.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace biperp {
namespace {

/// Adds to each column's count of the bounds that a rise moves towards, and takes off those that a fall does.
void add_locks(const lp::LinearProgram& program, int row, const SparseVector& terms,
               std::vector<int>& locks) {
  const int variable = program.column_count() + row;
  const int side = static_cast<int>(std::isfinite(program.upper[variable])) -
                   static_cast<int>(std::isfinite(program.lower[variable]));
  for (const auto& [index, value] : terms) locks[index] += value > 0 ? side : -side;
}

}  // namespace

std::optional<LinkingIntegers> LinkingIntegers::of(const LinearFollower& follower,
                                                   const search::Problem& problem) {
  const lp::LinearProgram& relaxation = problem.relaxation;
  LinkingIntegers linking;
  std::vector<int> places(relaxation.column_count(), -1);
  for (const LinearFollower::Parameter& parameter : follower.parameters) {
    const int column = parameter.column;
    if (column < 0) return std::nullopt;
    const double width = relaxation.upper[column] - relaxation.lower[column];
    if (!(width >= 0 && width < kInfinity) || (width > 0 && problem.steps[column] == 0)) return std::nullopt;
    places[column] = count(linking.columns_);
    linking.columns_.push_back(column);
    linking.steps_.push_back(problem.steps[column]);
  }

  std::vector<int> own_locks(linking.columns_.size());
  for (int row = 0; row < relaxation.row_count(); ++row) {
    const auto is_linking = [&places](const Entry& term) { return places[term.index] >= 0; };
    if (!std::ranges::all_of(relaxation.rows[row], is_linking)) continue;
    SparseVector terms = relaxation.rows[row];
    for (Entry& term : terms) term.index = places[term.index];
    add_locks(relaxation, row, terms, own_locks);
    const int variable = relaxation.column_count() + row;
    if (std::isfinite(relaxation.upper[variable])) {
      linking.rows_.push_back({terms, relaxation.upper[variable]});
    }
    if (std::isfinite(relaxation.lower[variable])) {
      linking.rows_.push_back({scaled(terms, -1), -relaxation.lower[variable]});
    }
  }
  std::vector<int> follower_locks(follower.program.column_count());
  for (int row = 0; row < follower.program.row_count(); ++row) {
    add_locks(follower.program, row, follower.program.rows[row], follower_locks);
  }
  for (int index = 0; index < count(own_locks); ++index) {
    const int variable = follower.parameters[index].variable;
    linking.idles_at_upper_.push_back(
        (own_locks[index] != 0 || variable < 0 ? own_locks[index] : follower_locks[variable]) < 0);
  }
  return linking;
}

// The margin is generous, since a choice that is kept in vain costs only time.
bool LinkingIntegers::narrow(const Inequality& row, Box& box) const {
  const double terms =
      std::abs(row.limit) + size_of_terms(row.terms, box.lower) + size_of_terms(row.terms, box.upper);
  const double room =
      row.limit - least_over(row.terms, box.lower, box.upper) + tolerance::relative(tolerance::kZero, terms);
  if (room < 0) return false;
  for (const auto& [index, value] : row.terms) {
    if (std::abs(value) * (box.upper[index] - box.lower[index]) <= room) continue;
    const double width = steps_[index] * std::floor(room / std::abs(value) / steps_[index]);
    if (value > 0) {
      box.upper[index] = box.lower[index] + width;
    } else {
      box.lower[index] = box.upper[index] - width;
    }
  }
  return true;
}

std::optional<LinkingIntegers::Box> LinkingIntegers::box_within(const std::vector<double>& lower,
                                                                const std::vector<double>& upper) const {
  Box box;
  for (int index = 0; index < count(columns_); ++index) {
    box.lower.push_back(lower[columns_[index]]);
    box.upper.push_back(upper[columns_[index]]);
  }
  return narrow(box) ? std::optional(std::move(box)) : std::nullopt;
}

bool LinkingIntegers::narrow(Box& box) const {
  constexpr int kPasses = 2;
  for (int pass = 0; pass < std::min(kPasses, count(rows_)); ++pass) {
    if (!std::ranges::all_of(rows_, [&](const Inequality& row) { return narrow(row, box); })) return false;
  }
  return true;
}

std::vector<double> LinkingIntegers::idle_corner(const Box& box) const {
  std::vector<double> corner = box.lower;
  for (int index = 0; index < count(corner); ++index) {
    if (idles_at_upper_[index]) corner[index] = box.upper[index];
  }
  return corner;
}

// For any r > 0, the choices that use at most `room` are no more than  Σ exp(r (room - use))  over all
// choices, which is a product of one sum for each integer.
double LinkingIntegers::bits_saved_by(const Inequality& row, const Box& box) const {
  const double room = row.limit - least_over(row.terms, box.lower, box.upper);
  double best = 0;
  for (double exponent = 1; room > 0 && exponent < 1e3; exponent *= 1.5) {
    double saved = -exponent;
    for (const auto& [index, value] : row.terms) {
      if (box.is_fixed(index)) continue;
      const double values = 1 + (box.upper[index] - box.lower[index]) / steps_[index];
      const double rate = exponent / room * std::abs(value) * steps_[index];
      saved += std::log(values) - std::log(std::expm1(-rate * values) / std::expm1(-rate));
    }
    best = std::max(best, saved);
  }
  return best / std::log(2.0);
}

double LinkingIntegers::bits(const Box& box) const {
  double bits = 0;
  for (int index = 0; index < count(steps_); ++index) {
    if (!box.is_fixed(index)) bits += std::log2(1 + (box.upper[index] - box.lower[index]) / steps_[index]);
  }
  double saved = 0;
  for (const Inequality& row : rows_) saved = std::max(saved, bits_saved_by(row, box));
  return bits - saved;
}

}  // namespace biperp
