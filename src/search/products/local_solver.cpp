#include "search/products/local_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/lp/reduced_gradient.hpp"
#include "search/products/envelopes.hpp"

namespace biperp::search {
namespace {

/// Newton's method needs a handful. Where a constraint only touches the others, each halves the error.
constexpr int kMostPrograms = 40;

/// After this many programs, each must reduce the products' error by the factor.
constexpr int kFreePrograms = 6;
constexpr double kLeastContraction = 0.5;

/// How far the products' columns are from the products, beside their size.
double error_of(const Problem& problem, const std::vector<double>& values) {
  double error = 0;
  for (const BilinearTerm& term : problem.products) {
    const double product = term.product_at(values);
    error = std::max(error, std::abs(product - values[term.column]) / std::max(1.0, std::abs(product)));
  }
  return error;
}

/// A later point is the more accurate, so it wins a tie.
bool is_no_worse(const Problem& problem, const Point& later, const Point& earlier) {
  const double terms = size_of_terms(to_sparse(problem.relaxation.cost), later.base);
  return problem.objective(later.base) <= problem.objective(earlier.base) + tolerance::kBackward * terms;
}

/// A number that is within rounding error of 0, or of one of the model's own bounds, is taken to be that.
double snapped(double value, const lp::LinearProgram& relaxation, int variable) {
  if (std::isinf(value)) return value;
  for (const double mark : {relaxation.lower[variable], relaxation.upper[variable], 0.0}) {
    if (std::abs(value - mark) <= tolerance::relative(tolerance::kBackward, value)) return mark;
  }
  return value;
}

/// Whether some product rests on what may be rounding error in one factor, times a vast other.
bool magnifies_rounding(const Problem& problem, const std::vector<double>& values) {
  return std::ranges::any_of(problem.products, [&values](const BilinearTerm& term) {
    const auto error_from = [&values](const Factor& factor, const Factor& partner) {
      return tolerance::relative(tolerance::kLastDigits, size_of_terms(factor.terms, values)) *
             std::abs(dot(partner.terms, values));
    };
    const double product = term.product_at(values);
    const double error = error_from(term.first, term.second) + error_from(term.second, term.first);
    return product != 0 && error > tolerance::relative(tolerance::kZero, product);
  });
}

void clean_bounds(const Problem& problem, lp::LinearProgram& piece) {
  // An inferred bound is weakened by its rounding error. A point that lay on it would seem to be off the true
  // one.
  for (int variable = 0; variable < problem.relaxation.variable_count(); ++variable) {
    piece.lower[variable] = snapped(piece.lower[variable], problem.relaxation, variable);
    piece.upper[variable] =
        std::max(piece.lower[variable], snapped(piece.upper[variable], problem.relaxation, variable));
  }
  for (const BilinearTerm& term : problem.products) {
    // A square is never negative, but its tangent is.
    if (term.is_square && piece.lower[term.column] <= 0) piece.lower[term.column] = -kInfinity;
  }
}

/// The piece with the products' tangent planes at the start as its last rows, and their curvature at these
/// prices.
lp::PreciseSolution solve_quadratic_model(const Problem& problem, lp::LinearProgram program,
                                          const std::vector<double>& start, const std::vector<double>& prices,
                                          const Stop& stop) {
  std::vector<lp::CurvatureTerm> curvature;
  for (int index = 0; index < count(prices); ++index) {
    const BilinearTerm& term = problem.products[index];
    auto [plane, value] = tangent_plane(term, start);
    program.add_row(std::move(plane), value, value);
    const SparseVector* const second = term.is_square ? &term.first.terms : &term.second.terms;
    if (prices[index] != 0) curvature.push_back({prices[index], &term.first.terms, second});
  }
  return lp::minimize_quadratic(program, curvature, start, stop);
}

/// Takes the multipliers of the tangent planes. Returns whether those are the prices that were used.
bool update_prices(const lp::PreciseVector& multipliers, std::vector<double>& prices) {
  bool are_same = true;
  for (int index = 0; index < count(prices); ++index) {
    const auto price = static_cast<double>(multipliers[count(multipliers) - count(prices) + index]);
    are_same &= std::abs(price - prices[index]) <= tolerance::kCancellation * std::abs(price);
    prices[index] = price;
  }
  return are_same;
}

/// The sign of a polynomial's leading coefficient, or 0 if it is constant. Each layer is by column.
int sign_far_out(const SparseVector& terms, const std::vector<double>& linear,
                 const std::vector<double>& quadratic) {
  for (const std::vector<double>* layer : {&quadratic, &linear}) {
    const double rate = dot(terms, *layer);
    if (std::abs(rate) > tolerance::kCancellation * largest_term(terms, *layer)) return rate > 0 ? 1 : -1;
  }
  return 0;
}

double without_rounding(const SparseVector& terms, const std::vector<double>& values) {
  const double value = dot(terms, values);
  return std::abs(value) > tolerance::kBackward * largest_term(terms, values) ? value : 0;
}

}  // namespace

std::optional<Point> LocalSolver::confirmed(const lp::LinearProgram& piece,
                                            std::vector<double> values) const {
  values.resize(piece.variable_count());
  // Where the objective is flat at a bound, the minimum misses it by rounding error.
  std::vector<double> cleaned = values;
  for (int column = 0; column < piece.column_count(); ++column) {
    cleaned[column] = snapped(values[column], problem_.relaxation, column);
  }
  const auto holds = [&](std::vector<double>& tried) {
    complete_products(problem_, tried);
    return lp::holds_closely(piece, piece.lower, piece.upper, tried) && meets_products(problem_, tried) &&
           !magnifies_rounding(problem_, tried);
  };
  if (holds(cleaned)) {
    values = std::move(cleaned);
  } else if (!holds(values)) {
    return std::nullopt;
  }
  values.resize(problem_.relaxation.variable_count());
  return Point{Point::Kind::exact, std::move(values), {}, true};
}

std::optional<Point> LocalSolver::solve(lp::LinearProgram piece, std::vector<double> start,
                                        std::vector<double> prices) const {
  TimedCall call(counter_);
  clean_bounds(problem_, piece);
  // The programs may go round in circles, even from a start that is feasible.
  std::optional<Point> best = confirmed(piece, start);
  double last_error = kInfinity;
  for (int programs = 1; programs <= kMostPrograms; ++programs) {
    complete_products(problem_, start);
    lp::PreciseSolution solution = solve_quadratic_model(problem_, piece, start, prices, context_.stop);
    if (solution.status != lp::LpStatus::optimal && solution.status != lp::LpStatus::unbounded) break;

    std::optional<Point> point = confirmed(piece, solution.values);
    if (solution.status == lp::LpStatus::unbounded && point) {
      if (std::optional<Point> far = ray_from(*point, std::move(solution.ray))) point = std::move(far);
    }
    const bool is_far = point && point->kind == Point::Kind::far;
    const bool is_feasible = point.has_value();
    if (is_far || (point && (!best || is_no_worse(problem_, *point, *best)))) {
      best = std::move(point);
    }
    const bool has_same_prices = update_prices(solution.multipliers, prices);
    const double error = error_of(problem_, solution.values);
    const bool is_stuck = programs > kFreePrograms && error >= kLeastContraction * last_error;
    if (is_far || is_stuck || (is_feasible && (has_same_prices || error <= tolerance::kRounding))) break;
    last_error = error;
    start = std::move(solution.values);
  }
  call.succeed_if(best.has_value());
  return best;
}

std::optional<Point> LocalSolver::ray_from(const Point& base, std::vector<double> direction) const {
  const lp::LinearProgram& relaxation = problem_.relaxation;
  direction.resize(relaxation.column_count());
  for (const BilinearTerm& term : problem_.products) direction[term.column] = 0;
  const double size = largest_magnitude(direction);
  if (!std::isnormal(size)) return std::nullopt;
  for (double& rate : direction) rate = std::abs(rate) > tolerance::kCancellation * size ? rate / size : 0;

  // (u + t du)(v + t dv) = uv + t (u dv + v du) + t² du dv
  std::vector<double> quadratic(direction.size());
  for (const BilinearTerm& term : problem_.products) {
    const double du = without_rounding(term.first.terms, direction);
    const double dv = without_rounding(term.second.terms, direction);
    const double u = without_rounding(term.first.terms, base.base);
    const double v = without_rounding(term.second.terms, base.base);
    // The ray would magnify a factor that may be only rounding error.
    const auto is_doubtful = [](double value) {
      return value != 0 && std::abs(value) < tolerance::kCancellation;
    };
    if ((dv != 0 && is_doubtful(u)) || (du != 0 && is_doubtful(v))) return std::nullopt;
    const std::vector<double> crossed{u * dv, v * du};
    direction[term.column] = without_rounding({{0, 1}, {1, 1}}, crossed);
    quadratic[term.column] = du * dv;
  }
  for (int variable = 0; variable < relaxation.variable_count(); ++variable) {
    const int sign = sign_far_out(relaxation.terms_of(variable), direction, quadratic);
    if (sign != 0 && std::isfinite((sign > 0 ? relaxation.upper : relaxation.lower)[variable])) {
      return std::nullopt;
    }
  }
  if (sign_far_out(to_sparse(relaxation.cost), direction, quadratic) >= 0) return std::nullopt;
  for (const SparseVector& row : relaxation.rows) direction.push_back(without_rounding(row, direction));
  return Point{Point::Kind::far, base.base, std::move(direction), true};
}

}  // namespace biperp::search
