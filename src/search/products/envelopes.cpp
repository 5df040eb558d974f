#include "search/products/envelopes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace biperp::search {
namespace {

/// A switch needs no inequality, so it gets none whose bounds would cost the LP digits.
constexpr double kLargestSwitchedValue = 1e5;

/// A square gets a tangent if it falls short by this share of the largest shortfall.
constexpr double kShareOfLargestShortfall = 1e-3;

/// While a pair or an integer is broken, tangents are added only until the LP has grown by so many rows.
constexpr int kFreeRows = 50;
constexpr int kRowsPerProduct = 6;

/// While a pair or an integer is broken, a cut must be violated by this share of its terms.
constexpr double kLeastViolation = 1e-5;

/// side * (column - b u - a v + a b) >= 0
Cut plane_through(const BilinearTerm& term, double a, double b, double side) {
  SparseVector terms{{term.column, side}};
  append(terms, term.first.terms, -side * b);
  append(terms, term.second.terms, -side * a);
  compress(terms);
  // A power of two, which loses no digit.
  const double unit = std::exp2(std::ilogb(largest_magnitude(terms)));
  return {scaled(std::move(terms), 1 / unit),
          (-side * a * b - tolerance::kRounding * std::abs(a * b)) / unit};
}

/// For a ray along which the square's factor changes: a tangent several times as steep as the ray.
double beyond_ray(const BilinearTerm& square, const Point& ray, double rate) {
  const double steepness = 2 * ray.direction[square.column] / std::abs(rate);
  const double size = std::max({1.0, std::abs(dot(square.first.terms, ray.base)), steepness});
  return std::copysign(std::min(size, kLargestFactor), rate);
}

class EnvelopeSeparator final : public Separator {
 public:
  explicit EnvelopeSeparator(const Problem& problem) : problem_(problem) {}

  std::string name() const override { return "envelope"; }

  void separate(const Point& point, const Domain& node, std::vector<Cut>& cuts) const override {
    for (const Switch& each : problem_.switches) add_envelope(each.term, node, cuts, kLargestSwitchedValue);
    for (const BilinearTerm& term : problem_.products) add_envelope(term, node, cuts);
    const int added = node.lp().problem().row_count() - problem_.relaxation.row_count();
    if (point.kind == Point::Kind::far || added < kFreeRows + kRowsPerProduct * count(problem_.products)) {
      add_tangents(problem_, point, cuts);
    }
    std::erase_if(cuts, [&point](const Cut& cut) {
      if (point.kind == Point::Kind::far) return !is_violated(cut, point);
      const double size = largest_term(cut.terms, point.base);
      return cut.lower - dot(cut.terms, point.base) <= std::max(tolerance::kZero, kLeastViolation * size);
    });
  }

 private:
  const Problem& problem_;
};

}  // namespace

std::array<double, 2> range_of(const Factor& factor, const Domain& node) {
  const lp::LinearProgram& bounds = node.lp().problem();
  std::array<double, 2> range{};
  for (const auto& [column, value] : factor.terms) {
    range[0] += value * (value > 0 ? bounds.lower : bounds.upper)[column];
    range[1] += value * (value > 0 ? bounds.upper : bounds.lower)[column];
  }
  if (factor.variable < 0) return range;
  const double lower = bounds.lower[factor.variable];
  const double upper = bounds.upper[factor.variable];
  return {std::clamp(range[0], lower, upper), std::clamp(range[1], lower, upper)};
}

void add_envelope(const BilinearTerm& term, const Domain& node, std::vector<Cut>& cuts, double largest) {
  if (term.is_convex()) return;
  std::array<double, 2> first = range_of(term.first, node);
  std::array<double, 2> second = range_of(term.second, node);
  // With one factor fixed, the other needs no bound.
  const bool is_fixed = first[0] == first[1] || second[0] == second[1];
  if (first[0] == first[1]) {
    second = {0, 0};
  } else if (is_fixed) {
    first = {0, 0};
  }
  for (int end = 0; end < (is_fixed || term.is_square ? 1 : 2); ++end) {
    const auto add = [&](double partner, double side) {
      if (std::max(std::abs(first[end]), std::abs(partner)) > largest) return;
      cuts.push_back(plane_through(term, first[end], partner, side));
    };
    if (term.needs_floor && (is_fixed || !term.is_square)) add(second[end], 1);
    if (term.needs_ceiling) add(second[1 - end], -1);
  }
}

void renew_envelopes(const Problem& problem, Domain& node) {
  if (node.assumed().empty()) return;
  const int variable = node.assumed().back().form.value();
  std::vector<Cut> cuts;
  for (const BilinearTerm& term : problem.products) {
    if (term.first.variable == variable || term.second.variable == variable) add_envelope(term, node, cuts);
  }
  for (Cut& cut : cuts) node.add_cut(std::move(cut), "a product's envelope");
}

Cut tangent_at(const BilinearTerm& square, double value) {
  Cut cut = plane_through(square, value, value, 1);
  cut.is_global = true;
  return cut;
}

void add_tangents(const Problem& problem, const Point& point, std::vector<Cut>& cuts) {
  SparseVector shortfalls;
  for (int index = 0; index < count(problem.products); ++index) {
    const BilinearTerm& term = problem.products[index];
    if (!term.is_square || !term.needs_floor) continue;
    const double rate = point.kind == Point::Kind::far ? dot(term.first.terms, point.direction) : 0;
    if (rate != 0 &&
        std::abs(rate) > tolerance::kCancellation * largest_term(term.first.terms, point.direction)) {
      cuts.push_back(tangent_at(term, beyond_ray(term, point, rate)));
    } else if (const double shortfall = term.product_at(point.base) - point.base[term.column];
               shortfall > 0) {
      const double cost = problem.relaxation.cost[term.column];
      shortfalls.push_back({index, cost > 0 ? cost * shortfall : shortfall});
    }
  }
  const double least = kShareOfLargestShortfall * largest_magnitude(shortfalls);
  for (const auto& [index, shortfall] : shortfalls) {
    const BilinearTerm& term = problem.products[index];
    const double value = dot(term.first.terms, point.base);
    if (shortfall >= least) {
      cuts.push_back(tangent_at(term, std::clamp(value, -kLargestFactor, kLargestFactor)));
    }
  }
}

bool is_violated(const Cut& cut, const Point& point) {
  if (point.kind == Point::Kind::far) {
    const double rate = dot(cut.terms, point.direction);
    const double noise = tolerance::kCancellation * largest_term(cut.terms, point.direction);
    if (std::abs(rate) > (point.is_precise ? noise : std::max(noise, tolerance::kFeasible))) return rate < 0;
  }
  const double allowed = point.is_precise ? tolerance::kBackward * size_of_terms(cut.terms, point.base)
                                          : tolerance::around(4 * tolerance::kFeasible, cut.lower);
  return cut.lower - dot(cut.terms, point.base) > allowed;
}

std::pair<SparseVector, double> tangent_plane(const BilinearTerm& term, std::span<const double> values) {
  const double first = dot(term.first.terms, values);
  const double second = dot(term.second.terms, values);
  SparseVector terms{{term.column, 1}};
  append(terms, term.first.terms, -second);
  append(terms, term.second.terms, -first);
  compress(terms);
  return {std::move(terms), -first * second};
}

void complete_products(const Problem& problem, std::vector<double>& values) {
  for (const Switch& each : problem.switches) values[each.term.column] = each.term.product_at(values);
  for (const BilinearTerm& term : problem.products) values[term.column] = term.product_at(values);
}

bool meets_products(const Problem& problem, const std::vector<double>& values) {
  return std::ranges::all_of(problem.products, [&values](const BilinearTerm& term) {
    const double size = size_of_terms(term.first.terms, values) * size_of_terms(term.second.terms, values);
    const double error = std::abs(term.product_at(values) - values[term.column]);
    // Terms that cancel in one factor, times a vast other, must not excuse an error that matters.
    return error <= std::min(tolerance::kLastDigits * size,
                             tolerance::relative(tolerance::kZero, values[term.column]));
  });
}

std::unique_ptr<Separator> make_envelope_separator(const Problem& problem) {
  if (problem.switches.empty() && problem.products.empty()) return nullptr;
  return std::make_unique<EnvelopeSeparator>(problem);
}

}  // namespace biperp::search
