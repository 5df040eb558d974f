#include "solve/missing_ranges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "search/products/envelopes.hpp"
#include "solve/bound_tightener.hpp"

namespace biperp {
namespace {

/// Each takes up to two LPs. The message names only the first few.
constexpr int kMostColumnsTried = 100;

}  // namespace

std::string describe_missing_ranges(const TransformedProblem& transformed, SolveContext context) {
  if (transformed.program.product_columns.empty()) return "";
  if (context.stop.due()) context.stop = Stop::grace();
  const Stop::Scope scope(context.stop);
  const search::Problem problem = transformed.bare_problem();
  const auto is_wide = [](double bound) { return std::abs(bound) > search::kLargestFactor; };
  std::set<int> suspects;
  for (const search::BilinearTerm& term : problem.products) {
    if (term.is_convex()) continue;
    for (const search::Factor* factor : {&term.first, &term.second}) {
      for (const Entry& entry : factor->terms) {
        if (std::ranges::any_of(transformed.ranges[entry.index], is_wide)) suspects.insert(entry.index);
      }
    }
  }
  std::vector<int> columns;
  BoundTightener tightener(problem.relaxation, kInfinity, context);
  int tried = 0;
  for (const int column : suspects) {
    if (++tried > kMostColumnsTried && !columns.empty()) break;
    bool has_range = false;
    context.stop.completes([&] {
      has_range = !is_wide(tightener.least({{column, 1}})) && !is_wide(tightener.greatest({{column, 1}}));
    });
    if (!has_range) columns.push_back(column);
  }
  if (columns.empty()) return "";
  const bool has_vast_bounds = std::ranges::any_of(columns, [&transformed](int column) {
    return std::isfinite(transformed.ranges[column][1] - transformed.ranges[column][0]);
  });
  return fmt::format(
      "a nonconvex product needs a range for each of its factors, and none could be proved for {}. Give {} "
      "the "
      "bounds that hold in your problem{}",
      name_some(transformed.program, columns), count(columns) == 1 ? "it" : "them",
      has_vast_bounds ? ", since those that are given are too wide to use" : "");
}

}  // namespace biperp
