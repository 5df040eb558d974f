#include "verify/check/leader_choices.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "math/util/tolerances.hpp"
#include "math/util/work.hpp"
#include "reformulate/levels/reformulation.hpp"
#include "solve/optimize.hpp"
#include "verify/check/candidate.hpp"
#include "verify/check/check_point.hpp"

namespace biperp {
namespace {

bool is_chosen(const Column& column) { return column.level == kLeader && column.dual_of < 0; }

/// By column: the value that share of the way through each of the leader's ranges, and 0 for the others. The
/// value nearest to zero stands in for an infinite bound.
std::vector<double> choice_at(const Program& program, double share) {
  std::vector<double> choice;
  for (const Column& column : program.columns) {
    const double middle = std::min(std::max(0.0, column.lower), column.upper);
    const double lower = std::isfinite(column.lower) ? column.lower : middle;
    const double upper = std::isfinite(column.upper) ? column.upper : middle;
    const double value = (1 - share) * lower + share * upper;
    choice.push_back(!is_chosen(column) ? 0 : (column.is_integer() ? std::round(value) : value));
  }
  return choice;
}

/// Makes a term of each product that has a chosen factor.
void take_factors(const Program& program, const std::vector<double>& choice, std::vector<Product>& products,
                  SparseVector& terms) {
  std::erase_if(products, [&](Product product) {
    if (!is_chosen(program.columns[product.first])) std::swap(product.first, product.second);
    if (!is_chosen(program.columns[product.first])) return false;
    terms.push_back({product.second, product.value * choice[product.first]});
    return true;
  });
  compress(terms);
}

/// The levels below the leader, with its choice as constants.
Program levels_below(Program program, const std::vector<double>& choice) {
  const auto is_given = [&program](int column) { return is_chosen(program.columns[column]); };
  const auto take_constant = [&](SparseVector& terms) {
    const double constant = dot(terms, choice);
    std::erase_if(terms, [&](const Entry& term) { return is_given(term.index); });
    return constant;
  };
  for (Row& row : program.rows) {
    if (row.level == kLeader) row.products.clear();
    take_factors(program, choice, row.products, row.terms);
    const double constant = take_constant(row.terms);
    row.lower = row.level == kLeader ? -kInfinity : row.lower - constant;
    row.upper = row.level == kLeader ? kInfinity : row.upper - constant;
  }
  std::erase_if(program.pairs, [](const Pair& pair) { return pair.level == kLeader; });
  for (Pair& pair : program.pairs) pair.function.constant += take_constant(pair.function.terms);
  program.objectives[kLeader] = {};
  for (Objective& objective : program.objectives) {
    take_factors(program, choice, objective.products, objective.linear.terms);
    take_constant(objective.linear.terms);
  }
  for (int column = 0; column < count(choice); ++column) {
    if (is_given(column)) program.columns[column].lower = program.columns[column].upper = choice[column];
  }

  // A follower with a linear objective is an ordinary problem, and needs no conditions for its optimality.
  if (program.levels() == 2 && program.objectives[kFollower].products.empty() && !program.has_duals()) {
    program.objectives = {program.objectives[kFollower]};
    for (Column& column : program.columns) column.level = kLeader;
    for (Row& row : program.rows) row.level = kLeader;
    for (Pair& pair : program.pairs) pair.level = kLeader;
  }
  return program;
}

/// The check's tolerance is wider than the search's, and a constraint may be missed by less than it.
bool meets_rows_closely(const Program& program, const std::vector<double>& values) {
  const CandidatePoint point = CandidatePoint::of(program, values);
  return std::ranges::all_of(program.rows, [&point](const Row& row) {
    return point.excess(row, row.lower, tolerance::kBackward) >= 0 &&
           point.excess(row, row.upper, tolerance::kBackward) <= 0;
  });
}

}  // namespace

std::optional<std::vector<double>> try_leader_choices(const Program& program, double budget,
                                                      const SolveContext& context) {
  if (program.levels() == 1) return std::nullopt;
  SolveSettings settings;
  // The check would not notice a response that is dearer by a near tie.
  settings.resolution = tolerance::kResponseTie;
  settings.techniques = Techniques::without_rewriting();
  for (const std::vector<double>& choice :
       std::set{choice_at(program, 0), choice_at(program, 0.5), choice_at(program, 1)}) {
    std::optional<std::vector<double>> found;
    fits_budget(budget, [&] {
      UncheckedResult answer =
          optimize(reformulate(levels_below(program, choice), context), context, settings);
      if (answer.status != Status::optimal) return;
      answer.values.resize(choice.size());
      if (meets_rows_closely(program, answer.values) &&
          check_point(program, answer.values, context).accepted) {
        found = std::move(answer.values);
      }
    });
    if (found) return found;
  }
  return std::nullopt;
}

}  // namespace biperp
