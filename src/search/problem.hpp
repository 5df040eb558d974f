// This is what the search minimises: an LP, with constraints that are not convex, and the plug-ins that
// enforce them or speed the search. It knows nothing of levels.
#pragma once

#include <array>
#include <memory>
#include <numeric>
#include <vector>

#include "math/lp/linear_program.hpp"
#include "search/bilinear_term.hpp"
#include "search/constraint_handler.hpp"
#include "search/heuristic.hpp"
#include "search/relaxator.hpp"
#include "search/separator.hpp"

namespace biperp::search {

struct Problem {
  lp::LinearProgram relaxation;

  /// Clauses of two closed literals on the relaxation's variables.
  std::vector<std::array<Literal, 2>> pairs;

  /// For each column: if positive, the column is a multiple of this.
  std::vector<double> steps;

  /// Literals that must hold. Unlike the relaxation's bounds they may be strict.
  std::vector<Literal> literals;

  /// A factor may use the column of a switch, but of no other product.
  std::vector<Switch> switches;
  std::vector<BilinearTerm> products;
  /// The search adds the handlers of the pairs, the integers and the products itself.
  std::vector<std::unique_ptr<ConstraintHandler>> handlers;
  std::vector<std::unique_ptr<Heuristic>> heuristics;
  std::vector<std::unique_ptr<Separator>> separators;
  std::unique_ptr<Relaxator> relaxator;  ///< It may be null.

  double objective(const std::vector<double>& values) const {
    return std::inner_product(relaxation.cost.begin(), relaxation.cost.end(), values.begin(), 0.0);
  }
};

}  // namespace biperp::search
