#include "reformulate/scaling/noise.hpp"

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"
#include "reformulate/scaling/scaling.hpp"

namespace biperp {
namespace {

constexpr double kLargestNoise = 1e-15;
constexpr double kSmallestOrdinary = 1e-9;

bool has_noise_apart_from_data(const Program& program) {
  bool has_noise = false;
  bool has_small_data = false;
  const auto see = [&](double number) {
    if (number == 0 || std::abs(number) >= kSmallestOrdinary) return;
    (std::abs(number) <= kLargestNoise ? has_noise : has_small_data) = true;
  };
  const auto see_all = [&see](const SparseVector& terms, double first, double second = 0) {
    for (const Entry& term : terms) see(term.value);
    see(first);
    see(second);
  };
  for (const Column& column : program.columns) see_all({}, column.lower, column.upper);
  for (const Row& row : program.rows) see_all(row.terms, row.lower, row.upper);
  for (const Pair& pair : program.pairs) see_all(pair.function.terms, pair.function.constant);
  for (int level = kFollower; level < program.levels(); ++level) {
    see_all(program.objectives[level].linear.terms, 0);
  }
  return has_noise && !has_small_data;
}

}  // namespace

std::optional<Program> without_rounding_noise(const Program& program) {
  if (!has_noise_apart_from_data(program)) return std::nullopt;
  const std::vector<double> units = natural_units(program).columns;
  bool has_changed = false;
  const auto clean = [&](SparseVector& terms, std::initializer_list<double*> constants) {
    const double largest = largest_magnitude(terms);
    const double largest_scaled = largest_term(terms, units);
    const auto is_noise = [&](double number, double unit) {
      const double size = std::abs(number);
      const bool is = size > 0 && size <= std::min(kLargestNoise, tolerance::kNoise * largest) &&
                      size * unit <= tolerance::kNoise * largest_scaled;
      has_changed = has_changed || is;
      return is;
    };
    std::erase_if(terms, [&](const Entry& term) { return is_noise(term.value, units[term.index]); });
    for (double* constant : constants) *constant = is_noise(*constant, 1) ? 0 : *constant;
  };
  Program cleaned = program;
  for (int index = 0; index < count(cleaned.columns); ++index) {
    SparseVector alone{{index, 1}};
    clean(alone, {&cleaned.columns[index].lower, &cleaned.columns[index].upper});
  }
  for (Row& row : cleaned.rows) clean(row.terms, {&row.lower, &row.upper});
  for (Pair& pair : cleaned.pairs) clean(pair.function.terms, {});
  return has_changed ? std::optional(std::move(cleaned)) : std::nullopt;
}

bool is_negligible_at(const Program& program, const Program& cleaned, std::span<const double> point) {
  const auto is_negligible = [point](const SparseVector& all, const SparseVector& kept, double constant) {
    const double size = size_of_terms(kept, point);
    return size + std::abs(constant) == 0 ||
           size_of_terms(all, point) - size <= tolerance::kBackward * (size + std::abs(constant));
  };
  const auto finite = [](double bound) { return std::isfinite(bound) ? std::abs(bound) : 0; };
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = cleaned.rows[index];
    if (!is_negligible(program.rows[index].terms, row.terms, finite(row.lower) + finite(row.upper))) {
      return false;
    }
  }
  for (int index = 0; index < count(program.pairs); ++index) {
    const auto& [terms, constant] = cleaned.pairs[index].function;
    if (!is_negligible(program.pairs[index].function.terms, terms, constant)) return false;
  }
  return true;
}

}  // namespace biperp
