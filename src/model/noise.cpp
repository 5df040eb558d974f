#include "model/noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/tolerances.hpp"
#include "model/scaling.hpp"

namespace biperp {
namespace {

constexpr double kLargestNoise = 1e-11;

bool is_tiny(double number) { return number != 0 && std::abs(number) < kLargestNoise; }

/// Calls visit(terms, constants) on each linear function. A column's bounds count as those of a function.
template <typename AnyProgram, typename Visit>
void for_each_function(AnyProgram& program, const Visit& visit) {
  for (int index = 0; index < count(program.columns); ++index) {
    SparseVector alone{{index, 1}};
    visit(alone, std::array{&program.columns[index].lower, &program.columns[index].upper});
  }
  for (auto& row : program.rows) visit(row.terms, std::array{&row.lower, &row.upper});
  for (auto& pair : program.pairs) visit(pair.function.terms, std::array{&pair.function.constant});
  for (int level = kFollower; level < program.levels(); ++level) {
    visit(program.objectives[level].linear.terms, std::array<double*, 0>());
  }
}

}  // namespace

std::optional<Program> without_rounding_noise(const Program& program) {
  bool has_tiny_number = false;
  for_each_function(program, [&](const SparseVector& terms, const auto& constants) {
    has_tiny_number =
        has_tiny_number || std::ranges::any_of(terms, is_tiny, &Entry::value) ||
        std::ranges::any_of(constants, [](const double* constant) { return is_tiny(*constant); });
  });
  if (!has_tiny_number) return std::nullopt;

  const std::vector<double> units = natural_units(program).columns;
  Program cleaned = program;
  bool has_changed = false;
  for_each_function(cleaned, [&](SparseVector& terms, const auto& constants) {
    const double largest = largest_magnitude(terms);
    const double largest_scaled = largest_term(terms, units);
    const auto is_noise = [&](double number, double unit) {
      const bool is = is_tiny(number) && std::abs(number) <= tolerance::kNoise * largest &&
                      std::abs(number) * unit <= tolerance::kNoise * largest_scaled;
      has_changed = has_changed || is;
      return is;
    };
    std::erase_if(terms, [&](const Entry& term) { return is_noise(term.value, units[term.index]); });
    for (double* constant : constants) *constant = is_noise(*constant, 1) ? 0 : *constant;
  });
  return has_changed ? std::optional(std::move(cleaned)) : std::nullopt;
}

}  // namespace biperp
