#include "math/lcp/solution_set.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "math/lcp/guess.hpp"
#include "math/util/tolerances.hpp"

namespace biperp::lcp {
namespace {

struct Solution {
  std::vector<double> variables;
  std::vector<double> functions;
};

std::optional<Solution> solution_at_origin(const Lcp& problem) {
  Solution origin{std::vector<double>(problem.size()), {}};
  for (int i = 0; i < problem.size(); ++i) {
    const double value = problem.functions[i].constant;
    const bool is_solved = problem.lower[i] <= 0 && problem.upper[i] >= 0 &&
                           (value <= 0 || problem.lower[i] == 0) && (value >= 0 || problem.upper[i] == 0);
    if (!is_solved) return std::nullopt;
    origin.functions.push_back(value);
  }
  return origin;
}

/// The LP whose points are the solutions with this pattern.
lp::LinearProgram piece_of(const Pattern& pattern, const Lcp& problem) {
  lp::LinearProgram piece;
  std::vector<Ranges> ranges;
  for (int i = 0; i < problem.size(); ++i) {
    ranges.push_back(ranges_in(pattern[i], problem.lower[i], problem.upper[i]));
    piece.add_column(ranges[i].lower, ranges[i].upper);
  }
  for (int i = 0; i < problem.size(); ++i) {
    const auto& [terms, constant] = problem.functions[i];
    piece.add_row(terms, ranges[i].least_function - constant, ranges[i].greatest_function - constant);
  }
  return piece;
}

/// A quantity that cancels to the last digits of its own terms is made exactly zero.
std::optional<Solution> solution_in(lp::Solver& piece, lp::ProofLevel proof, const Lcp& problem) {
  if (piece.solve(proof) != lp::LpStatus::optimal) return std::nullopt;
  Solution solution;
  for (int i = 0; i < problem.size(); ++i) {
    double& variable = solution.variables.emplace_back(piece.values()[i]);
    for (const double bound : {problem.lower[i], problem.upper[i]}) {
      if (std::abs(variable - bound) <= tolerance::kLastDigits * std::abs(variable)) variable = bound;
    }
    const auto& [terms, constant] = problem.functions[i];
    const double function = piece.values()[problem.size() + i] + constant;
    const bool cancels = std::abs(function) <= tolerance::kLastDigits * largest_term(terms, piece.values());
    solution.functions.push_back(cancels ? 0 : function);
  }
  return solution;
}

/// How far a pair is from being degenerate: its variable's distance from the bounds, or its function's from
/// zero.
double slack_of(const Solution& solution, const Lcp& problem, int i) {
  if (problem.lower[i] == problem.upper[i]) return kInfinity;
  const double variable = solution.variables[i];
  return std::max(std::min(variable - problem.lower[i], problem.upper[i] - variable),
                  std::abs(solution.functions[i]));
}

/// Whether some pair's slack is in the range [least, most].
bool has_slack_within(const Solution& solution, const Lcp& problem, double least, double most) {
  for (int i = 0; i < problem.size(); ++i) {
    const double slack = slack_of(solution, problem, i);
    if (slack >= least && slack <= most) return true;
  }
  return false;
}

Pattern pattern_of(const Solution& solution, const Lcp& problem) {
  Pattern pattern(problem.size(), State::between);
  for (int i = 0; i < problem.size(); ++i) {
    if (solution.variables[i] == problem.upper[i]) pattern[i] = State::at_upper;
    if (solution.variables[i] == problem.lower[i]) pattern[i] = State::at_lower;
  }
  return pattern;
}

/// Frees each variable that some direction h within the solution set takes off its bound. The directions
/// form a cone, so maximising the sum of  t_i <= min(1, |h_i|)  makes every t_i 0 or 1.
std::optional<Pattern> widened(Pattern pattern, const Solution& solution, const Lcp& problem,
                               const Matrix& invariant_rows, const SolveContext& context) {
  lp::LinearProgram cone;
  std::vector<int> degenerate;
  std::vector<Ranges> ranges;
  for (int i = 0; i < problem.size(); ++i) {
    if (pattern[i] == State::between) {
      ranges.push_back({-kInfinity, kInfinity, 0, 0});
    } else if (solution.functions[i] != 0 || problem.lower[i] == problem.upper[i]) {
      ranges.push_back({0, 0, -kInfinity, kInfinity});
    } else {
      ranges.push_back(pattern[i] == State::at_lower ? Ranges{0, kInfinity, 0, kInfinity}
                                                     : Ranges{-kInfinity, 0, -kInfinity, 0});
      degenerate.push_back(i);
    }
    cone.add_column(ranges[i].lower, ranges[i].upper);
  }
  if (degenerate.empty()) return pattern;

  for (int k = 0; k < count(degenerate); ++k) cone.add_column(0, 1, -1);
  for (int k = 0; k < count(degenerate); ++k) {
    const double side = pattern[degenerate[k]] == State::at_lower ? 1 : -1;
    cone.add_row({{degenerate[k], side}, {problem.size() + k, -1}}, 0, kInfinity);
  }
  for (int i = 0; i < problem.size(); ++i) {
    cone.add_row(problem.functions[i].terms, ranges[i].least_function, ranges[i].greatest_function);
  }
  for (const SparseVector& row : invariant_rows) cone.add_row(row, 0, 0);

  // The invariant rows have rounding errors, which a precise LP may take for data. A fast LP may miss what is
  // data. So the two must agree.
  lp::Solver solver(std::move(cone), context);
  if (solver.solve() != lp::LpStatus::optimal) return std::nullopt;
  const std::vector<double> fast = solver.values();
  if (solver.solve(lp::ProofLevel::precise) != lp::LpStatus::optimal) return std::nullopt;
  for (int k = 0; k < count(degenerate); ++k) {
    const double t = solver.values()[problem.size() + k];
    if (std::abs(std::round(t) - t) + std::abs(fast[problem.size() + k] - t) > tolerance::kZero) {
      return std::nullopt;
    }
    if (std::round(t) == 1) pattern[degenerate[k]] = State::between;
  }
  return pattern;
}

}  // namespace

Ranges ranges_in(State state, double lower, double upper) {
  if (lower == upper) return {lower, upper, -kInfinity, kInfinity};
  if (state == State::between) return {lower, upper, 0, 0};
  return state == State::at_lower ? Ranges{lower, lower, 0, kInfinity} : Ranges{upper, upper, -kInfinity, 0};
}

std::optional<Pattern> solution_pattern(const Lcp& problem, const MatrixClass& found,
                                        const SolveContext& context) {
  std::optional<Solution> solution = solution_at_origin(problem);
  if (!solution) {
    std::optional<Pattern> guess = guess_pattern(problem, context);
    if (!guess) return std::nullopt;
    lp::Solver piece(piece_of(*guess, problem), context);
    solution = solution_in(piece, lp::ProofLevel::point, problem);
    if (!solution) return std::nullopt;
    // With no pair near to degenerate, the solution is the only one, and rounding cannot have moved it.
    const double size = largest_magnitude(solution->variables);
    const bool is_clear =
        pattern_of(*solution, problem) == *guess &&
        !has_slack_within(*solution, problem, -kInfinity, tolerance::relative(tolerance::kZero, size));
    if (is_clear) return guess;
    solution = solution_in(piece, lp::ProofLevel::precise, problem);
    if (!solution) return std::nullopt;
    if (found.has_unique_solution()) return guess;
    // A slack that the rounding of larger data could explain may be a tie or not.
    const double least = std::numeric_limits<double>::denorm_min();
    if (has_slack_within(*solution, problem, least, tolerance::kBackward * size)) return std::nullopt;
  }
  const Pattern pattern = pattern_of(*solution, problem);
  return found.has_unique_solution() ? pattern
                                     : widened(pattern, *solution, problem, found.invariant_rows, context);
}

}  // namespace biperp::lcp
