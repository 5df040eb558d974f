#include "support/quadratic.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace biperp::testing {
namespace {

/// A convergent is within 1 / denominator^2 of its number.
constexpr Integer kLeastDenominator = 1'000'000;

Integer checked_product(Integer a, Integer b) { return mix(a, b, 0, 0); }

Integer floor_of_root(Integer number) {
  auto root = static_cast<Integer>(std::sqrt(static_cast<long double>(number)));
  while (checked_product(root, root) > number) --root;
  while (checked_product(root + 1, root + 1) <= number) ++root;
  return root;
}

Integer floor_of_ratio(Integer a, Integer b) { return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0); }

/// (p + sqrt(d)) / q  as a numerator and a positive denominator, where q divides d - p^2. If it is
/// irrational, this is a convergent of its continued fraction.
std::pair<Integer, Integer> as_fraction(Integer p, Integer d, Integer q) {
  const Integer root = floor_of_root(d);
  if (root * root == d) return q > 0 ? std::pair(p + root, q) : std::pair(-p - root, -q);
  std::pair<Integer, Integer> before{0, 1};
  std::pair<Integer, Integer> now{1, 0};
  while (now.second < kLeastDenominator) {
    const Integer whole = floor_of_ratio(p + root + (q < 0 ? 1 : 0), q);
    before = {mix(whole, now.first, 1, before.first), mix(whole, now.second, 1, before.second)};
    std::swap(before, now);
    p = mix(whole, q, -1, p);
    q = mix(1, d, -p, p) / q;
  }
  return now;
}

}  // namespace

Quadratic::Quadratic(const Spec::Coefficients& coefficients, const Spec::Products& products)
    : matrix_(coefficients.size() + 2, std::vector<Integer>(coefficients.size() + 2)) {
  for (int j = 0; j + 1 < last(); ++j) matrix_[j][last()] = matrix_[last()][j] = coefficients[j];
  for (const auto& [first, second, value] : products) {
    matrix_[first][second] += value;
    matrix_[second][first] += value;
  }
}

Condition Quadratic::derivative(int variable, Condition::Sign sign) const {
  const std::vector<Integer>& row = matrix_[variable];
  return {{row.begin(), row.end() - 1}, row.back(), sign};
}

bool Quadratic::is_linear() const {
  for (int j = 0; j < last(); ++j) {
    if (std::count(matrix_[j].begin(), matrix_[j].end() - 1, 0) < last()) return false;
  }
  return true;
}

long double Quadratic::constant() const {
  return static_cast<long double>(matrix_.back().back()) / static_cast<long double>(divisor_);
}

void Quadratic::substitute(const Condition& equation, int variable) {
  if (std::ranges::count(matrix_[variable], 0) > last()) return;
  const Integer pivot = equation.terms[variable];
  const auto entry = [&](int j) { return j == last() ? equation.constant : equation.terms[j]; };
  for (std::vector<Integer>& row : matrix_) {
    const Integer factor = row[variable];
    for (int j = 0; j <= last(); ++j) row[j] = mix(pivot, row[j], -factor, entry(j));
  }
  const std::vector<Integer> factors = matrix_[variable];
  for (int i = 0; i <= last(); ++i) {
    for (int j = 0; j <= last(); ++j) matrix_[i][j] = mix(pivot, matrix_[i][j], -factors[j], entry(i));
  }
  divisor_ = checked_product(divisor_, checked_product(pivot, pivot));
  reduce();
}

Quadratic Quadratic::minus(const Quadratic& other) const {
  Quadratic result = mixed(other.divisor_, -divisor_, other);
  result.divisor_ = checked_product(divisor_, other.divisor_);
  result.reduce();
  return result;
}

Quadratic Quadratic::minus(int number) const {
  Quadratic result = *this;
  result.matrix_.back().back() = mix(1, matrix_.back().back(), -number, divisor_);
  return result;
}

Quadratic Quadratic::without_a_product_of(const Quadratic& other) const {
  for (int i = 0; i < last(); ++i) {
    for (int j = 0; j <= i; ++j) {
      if (other.matrix_[i][j] != 0) return mixed(other.matrix_[i][j], -matrix_[i][j], other);
    }
  }
  return *this;
}

std::vector<Condition> Quadratic::roots(int variable) const {
  // The function is a multiple of  a t^2 + 2 b t + c,  with a >= 0.
  Integer a = matrix_[variable][variable];
  Integer b = matrix_[variable].back();
  Integer c = matrix_.back().back();
  if (a == 0 && b == 0) return {};
  const Integer common = (a < 0 ? -1 : 1) * gcd(gcd(a, b), c);
  for (Integer* number : {&a, &b, &c}) *number /= common;

  std::vector<Condition> equations;
  const auto add = [&](std::pair<Integer, Integer> root) {
    equations.push_back({std::vector<Integer>(last()), -root.first, Condition::Sign::zero});
    equations.back().terms[variable] = root.second;
  };
  if (a == 0) {
    add({b > 0 ? -c : c, checked_product(b > 0 ? 2 : -2, b)});
  } else if (const Integer discriminant = mix(b, b, -a, c); discriminant >= 0) {
    add(as_fraction(b, discriminant, -a));
    add(as_fraction(-b, discriminant, a));
  }
  return equations;
}

Union Quadratic::positive_part() const {
  if (is_linear()) {
    Condition wall = derivative(last(), Condition::Sign::positive);
    for (Integer& term : wall.terms) term = checked_product(2, term);
    return {{wall}};
  }
  std::vector<int> used;
  for (int j = 0; j < last(); ++j) {
    if (std::ranges::count(matrix_[j], 0) <= last()) used.push_back(j);
  }
  if (used.size() > 1) throw std::overflow_error("two responses tie along a curve");
  const bool opens_upward = matrix_[used[0]][used[0]] > 0;
  const std::vector<Condition> ends = roots(used[0]);
  if (ends.empty()) return opens_upward ? Union{Polyhedron()} : Union();
  const auto below = [](const Condition& end) { return end.negations().front(); };
  const auto above = [](const Condition& end) { return end.negations().back(); };
  if (opens_upward) return {{below(ends[0])}, {above(ends[1])}};
  return {{above(ends[0]), below(ends[1])}};
}

Quadratic Quadratic::mixed(Integer own_factor, Integer other_factor, const Quadratic& other) const {
  Quadratic result = *this;
  for (int i = 0; i <= last(); ++i) {
    for (int j = 0; j <= last(); ++j) {
      result.matrix_[i][j] = mix(own_factor, matrix_[i][j], other_factor, other.matrix_[i][j]);
    }
  }
  return result;
}

void Quadratic::reduce() {
  Integer common = divisor_;
  for (const std::vector<Integer>& row : matrix_) {
    for (const Integer entry : row) common = entry == 0 || common == 1 ? common : gcd(common, entry);
  }
  if (common == 1) return;
  divisor_ /= common;
  for (std::vector<Integer>& row : matrix_) {
    for (Integer& entry : row) entry /= common;
  }
}

}  // namespace biperp::testing
