#include "support/polyhedron.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace biperp::testing {
namespace {

using Sign = Condition::Sign;

constexpr int kMostConditions = 20000;
constexpr std::size_t kManyWalls = 12;

Integer magnitude(Integer number) { return number < 0 ? -number : number; }

Integer divisor_of(const Condition& condition) {
  return std::accumulate(condition.terms.begin(), condition.terms.end(), Integer{0}, gcd);
}

/// Drops what always holds, and the weaker of two parallel inequalities. A contradiction is kept alone.
Polyhedron simplified(const Polyhedron& polyhedron) {
  Polyhedron result;
  std::map<std::vector<Integer>, Condition> strongest;
  for (const Condition& condition : polyhedron) {
    const Integer divisor = divisor_of(condition);
    if (divisor == 0) {
      const bool holds = condition.constant == 0 ? condition.sign != Sign::positive
                                                 : condition.constant > 0 && condition.sign != Sign::zero;
      if (!holds) return {condition};
    } else if (condition.sign == Sign::zero) {
      result.push_back(condition);
    } else {
      std::vector<Integer> direction = condition.terms;
      for (Integer& term : direction) term /= divisor;
      Condition& known = strongest.emplace(direction, condition).first->second;
      const Integer difference = mix(divisor_of(known), condition.constant, -divisor, known.constant);
      if (difference < 0 || (difference == 0 && condition.sign == Sign::positive)) known = condition;
    }
  }
  for (const auto& item : strongest) result.push_back(item.second);
  return result;
}

Polyhedron eliminate_one(const Polyhedron& polyhedron, int j) {
  Polyhedron result;
  const auto equation = std::ranges::find_if(polyhedron, [j](const Condition& condition) {
    return condition.sign == Sign::zero && condition.terms[j] != 0;
  });
  for (const Condition& first : polyhedron) {
    if (first.terms[j] == 0) {
      result.push_back(first);
    } else if (equation != polyhedron.end()) {
      const Integer pivot = equation->terms[j];
      result.push_back(mix(magnitude(pivot), first, pivot > 0 ? -first.terms[j] : first.terms[j], *equation));
    } else if (first.terms[j] > 0) {
      for (const Condition& second : polyhedron) {
        if (second.terms[j] < 0) result.push_back(mix(-second.terms[j], first, first.terms[j], second));
      }
    }
  }
  return simplified(result);
}

/// How many conditions eliminating the variable would make.
int growth(const Polyhedron& polyhedron, int j) {
  int above = 0;
  int below = 0;
  for (const Condition& condition : polyhedron) {
    if (condition.terms[j] == 0) continue;
    if (condition.sign == Sign::zero) return 0;
    ++(condition.terms[j] > 0 ? above : below);
  }
  return above * below;
}

/// Without the walls that the others imply. They would multiply in the next elimination.
Polyhedron pruned(Polyhedron polyhedron) {
  for (std::size_t k = polyhedron.size(); k-- > 0;) {
    const Condition wall = polyhedron[k];
    if (wall.sign == Sign::zero) continue;
    polyhedron[k] = wall.negations().front();
    if (is_empty(polyhedron)) {
      polyhedron.erase(polyhedron.begin() + static_cast<std::ptrdiff_t>(k));
    } else {
      polyhedron[k] = wall;
    }
  }
  return polyhedron;
}

}  // namespace

Integer gcd(Integer a, Integer b) {
  a = magnitude(a);
  b = magnitude(b);
  while (b != 0 && (a | b) > std::numeric_limits<std::int64_t>::max()) a = std::exchange(b, a % b);
  return b == 0 ? a : std::gcd(static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
}

Integer mix(Integer a, Integer x, Integer b, Integer y) {
  Integer first = 0;
  Integer second = 0;
  if (__builtin_mul_overflow(a, x, &first) || __builtin_mul_overflow(b, y, &second) ||
      __builtin_add_overflow(first, second, &first)) {
    throw std::overflow_error("the exact solver's integers overflowed");
  }
  return first;
}

Condition mix(Integer a, const Condition& first, Integer b, const Condition& second) {
  Condition sum{{}, mix(a, first.constant, b, second.constant), std::min(first.sign, second.sign)};
  Integer divisor = magnitude(sum.constant);
  for (std::size_t j = 0; j < first.terms.size(); ++j) {
    sum.terms.push_back(mix(a, first.terms[j], b, second.terms[j]));
    divisor = gcd(divisor, sum.terms.back());
  }
  if (divisor > 1) {
    sum.constant /= divisor;
    for (Integer& term : sum.terms) term /= divisor;
  }
  return sum;
}

std::vector<Condition> Condition::negations() const {
  Condition opposite = mix(-1, *this, 0, *this);
  opposite.sign = sign == Sign::positive ? Sign::nonnegative : Sign::positive;
  if (sign != Sign::zero) return {opposite};
  return {opposite, {terms, constant, Sign::positive}};
}

Polyhedron eliminate(Polyhedron polyhedron, std::vector<int> variables) {
  polyhedron = simplified(polyhedron);
  while (!variables.empty()) {
    const auto next = std::ranges::min_element(variables, {}, [&](int j) { return growth(polyhedron, j); });
    if (growth(polyhedron, *next) > kMostConditions) throw std::overflow_error("too many conditions");
    polyhedron = eliminate_one(polyhedron, *next);
    variables.erase(next);
  }
  return polyhedron;
}

bool is_empty(const Polyhedron& polyhedron) {
  std::vector<int> all(polyhedron.empty() ? 0 : polyhedron.front().terms.size());
  std::iota(all.begin(), all.end(), 0);
  return !eliminate(polyhedron, all).empty();
}

Union intersect(const Union& first, const Union& second) {
  Union result;
  for (const Polyhedron& one : first) {
    for (Polyhedron both : second) {
      both.insert(both.end(), one.begin(), one.end());
      if (!is_empty(both)) result.push_back(both.size() > kManyWalls ? pruned(both) : both);
    }
  }
  return result;
}

Union subtract(const Union& points, const Polyhedron& hole) {
  Union result;
  for (Polyhedron rest : points) {
    if (intersect({rest}, {hole}).empty()) {
      result.push_back(rest);
      continue;
    }
    for (const Condition& wall : hole) {
      bool cuts = false;
      for (const Condition& outside : wall.negations()) {
        for (const Polyhedron& piece : intersect({rest}, {{outside}})) {
          result.push_back(piece);
          cuts = true;
        }
      }
      if (cuts) rest.push_back(wall);
    }
  }
  return result;
}

}  // namespace biperp::testing
