#include "search/node/interior.hpp"

#include <algorithm>
#include <optional>

namespace biperp::search {
namespace {

/// Limits a literal's slack to about 1. More is not needed, and at a far vertex rounding error would pass for
/// slack.
void cap_slack(Domain& domain, const Literal& literal) {
  const lp::LinearProgram& problem = domain.lp().problem();
  const int variable = domain.lp_variable(literal.form);
  const double lower = problem.lower[variable];
  const double upper = problem.upper[variable];
  const double cap =
      std::clamp(literal.value + literal.side() * tolerance::around(1, literal.value), lower, upper);
  domain.lp().set_bounds(variable, literal.is_upper ? cap : lower, literal.is_upper ? upper : cap);
}

/// A point at which the literals' total slack is largest; nothing if the LP fails.
std::optional<Point> maximize_slack(Domain& domain, const std::vector<Literal>& literals, bool is_precise) {
  lp::Solver& lp = domain.lp();
  SparseVector cost;
  for (const Literal& literal : literals) append(cost, domain.forms().terms(literal.form), -literal.side());
  compress(cost);
  lp.set_cost(to_dense(cost, lp.problem().column_count()));
  if (lp.solve(is_precise ? lp::ProofLevel::precise : lp::ProofLevel::point) != lp::LpStatus::optimal) {
    return std::nullopt;
  }
  return Point{Point::Kind::exact, domain.lp_values(), {}, is_precise};
}

Interior average_of_witnesses(Domain& domain, const Point& start) {
  Point average{Point::Kind::exact, start.base, {}, start.is_precise};
  std::vector<Literal> missed = domain.missed_by(average);
  for (const Literal& literal : missed) cap_slack(domain, literal);
  for (int points = 2; !missed.empty(); ++points) {
    const std::optional<Point> next = maximize_slack(domain, missed, start.is_precise);
    if (!next) return {Interior::Kind::unsure, {}};
    const auto is_met = [&](const Literal& literal) { return next->meets(domain.forms(), literal); };
    if (std::erase_if(missed, is_met) == 0) {
      return {start.is_precise ? Interior::Kind::empty : Interior::Kind::unsure, {}};
    }
    for (int variable = 0; variable < count(start.base); ++variable) {
      average.base[variable] += (next->base[variable] - average.base[variable]) / points;
    }
  }
  return {domain.missed_by(average).empty() ? Interior::Kind::found : Interior::Kind::unsure, average};
}

}  // namespace

Interior find_interior(Domain& domain, const Point& start) {
  const std::vector<double> cost = domain.lp().problem().cost;
  domain.push();
  Interior interior = average_of_witnesses(domain, start);
  domain.lp().set_cost(cost);
  domain.pop();
  return interior;
}

Interior find_optimal_interior(Domain& domain, const Point& start) {
  lp::Solver& lp = domain.lp();
  domain.push();
  for (int variable = 0; variable < lp.problem().variable_count(); ++variable) {
    const double cost = lp.reduced_cost(variable);
    const double bound = (cost > 0 ? lp.problem().lower : lp.problem().upper)[variable];
    if (cost != 0) lp.set_bounds(variable, bound, bound);
  }
  Interior interior = find_interior(domain, start);
  domain.pop();
  return interior;
}

}  // namespace biperp::search
