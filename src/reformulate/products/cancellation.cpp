#include "reformulate/products/cancellation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "math/util/stop.hpp"
#include "reformulate/products/aliases.hpp"
#include "reformulate/products/identity_weights.hpp"
#include "reformulate/products/squares.hpp"

namespace biperp {
namespace {

/// The budget, in monomials of the components that are tried: this many, and some passes over all the pairs.
constexpr double kFreeMonomials = 1e6;
constexpr double kPassesOverPairs = 20;

/// The monomials that need not cancel. Each kind includes those before it.
enum class MayRemain {
  none,
  switches,
  squares,
  within_identities,  ///< Those whose factors both have a square in the identities.
  within_all,         ///< The same, in the identities or in the expression.
};

/// How a monomial that may remain ties the weights of the two identities that have it.
enum class Tie {
  none,
  equal,     ///< As suits a monotone matrix.
  balanced,  ///< Both give it as much, as suits a symmetric matrix whose rows were scaled.
};

struct Aim {
  MayRemain may_remain;
  Tie tie = Tie::none;
};

/// They are tried in this order.
constexpr std::array kAims{
    Aim{MayRemain::none},
    Aim{MayRemain::switches},
    Aim{MayRemain::squares},
    Aim{MayRemain::within_identities, Tie::equal},
    Aim{MayRemain::within_identities, Tie::balanced},
    Aim{MayRemain::within_identities},
    Aim{MayRemain::within_all, Tie::equal},
};

/// How hard some products are to solve. Less is better.
struct Difficulty {
  int without_range = 0;
  int nonconvex = 0;
  int has_squares = 0;
  int switches = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison that the compiler writes.
  friend auto operator<=>(const Difficulty&, const Difficulty&) = default;
};

/// The products that are left once these multiples of the identities are added.
struct Remainder {
  SparseVector weights;
  std::vector<Product> products;
};

class Cancellation {
 public:
  Cancellation(Program& program, int first_multiplier)
      : program_(program),
        first_multiplier_(first_multiplier),
        identities_(program),
        aliases_(program, identities_) {
    for (const Pair& pair : program.pairs) budget_ += kPassesOverPairs * count(pair.function.terms);
  }

  /// Returns whether the expression has changed. `sense` is as sense_of() has it.
  bool rewrite(Objective& expression, double sense) {
    sense_ = sense;
    Objective best = expression;
    SparseVector weights;
    Difficulty least = difficulty_of(expression.products);
    const auto consider = [&](const Objective& equal) {
      Remainder remainder = cancel(equal.products);
      if (remainder.weights.empty() && !remainder.products.empty()) return false;
      const Difficulty difficulty = difficulty_of(remainder.products);
      if (!(difficulty < least)) return false;
      least = difficulty;
      best = {equal.maximize, equal.linear, std::move(remainder.products)};
      weights = std::move(remainder.weights);
      return true;
    };
    const std::optional<Objective> resolved = aliases_.resolve(expression);
    bool has_changed = resolved && consider(*resolved);
    if (!best.products.empty()) has_changed |= consider(expression);
    if (!has_changed) return false;

    std::vector<Affine> terms{std::move(best.linear)};
    for (const auto& [identity, weight] : weights) {
      identities_.add_linear_terms(identity, weight, sense, terms);
    }
    best.linear = combine(terms, to_sparse(std::vector<double>(terms.size(), 1)), tolerance::kLastDigits);
    expression = std::move(best);
    return true;
  }

 private:
  /// What the expression has in one component.
  struct Target {
    std::unordered_map<int, double> coefficients;  ///< By monomial.
    std::vector<Product> products;                 ///< The same.
    std::vector<Product> beside;                   ///< Those of the component's columns that no identity has.
  };

  Difficulty difficulty_of(std::vector<Product> products) const {
    Difficulty difficulty;
    if (sense_ != 0) {
      for (Product& product : products) product.value *= sense_;
      compress(products);
      ConvexSplit split = split_off_squares(products);
      difficulty.has_squares = split.squares.empty() ? 0 : 1;
      products = std::move(split.rest);
    }
    for (const Product& product : products) {
      const bool is_switch = has_binary(product.first, product.second);
      ++(is_switch ? difficulty.switches : difficulty.nonconvex);
      difficulty.without_range += !is_switch && product.second >= first_multiplier_ ? 1 : 0;
    }
    return difficulty;
  }

  bool has_binary(int first, int second) const {
    return program_.columns[first].is_binary() || program_.columns[second].is_binary();
  }

  Remainder cancel(const std::vector<Product>& products) {
    Remainder all;
    std::map<int, Target> targets;
    std::multimap<int, Product> others;
    for (const Product& product : products) {
      if (const std::optional<int> monomial = identities_.find(product.first, product.second)) {
        Target& target = targets[identities_.component_of(*monomial)];
        target.coefficients[*monomial] = product.value;
        target.products.push_back(product);
      } else {
        others.emplace(product.first, product);
        all.products.push_back(product);
      }
    }
    for (auto& [number, target] : targets) {
      Stop::poll();
      const Identities::Component& component = identities_.component(number);
      if (!others.empty()) target.beside = products_within(component, others);
      const Remainder own = best_remainder(component, target);
      append(all.weights, own.weights);
      all.products.insert(all.products.end(), own.products.begin(), own.products.end());
    }
    compress(all.products);
    return all;
  }

  std::vector<Product> products_within(const Identities::Component& component,
                                       const std::multimap<int, Product>& products) const {
    std::set<int> columns;
    for (const int monomial : component.monomials) {
      columns.insert(identities_.monomial(monomial).begin(), identities_.monomial(monomial).end());
    }
    std::vector<Product> within;
    for (const int column : columns) {
      for (auto [place, end] = products.equal_range(column); place != end; ++place) {
        if (columns.contains(place->second.second)) within.push_back(place->second);
      }
    }
    return within;
  }

  Remainder best_remainder(const Identities::Component& component, const Target& target) {
    const auto difficulty_with = [&](std::vector<Product> products) {
      products.insert(products.end(), target.beside.begin(), target.beside.end());
      return difficulty_of(std::move(products));
    };
    Remainder best{{}, target.products};
    Difficulty least = difficulty_with(best.products);
    for (const Aim& aim : kAims) {
      const bool is_convex = least.nonconvex == 0 && aim.may_remain > MayRemain::switches;
      if (best.products.empty() || is_convex || (budget_ -= count(component.monomials)) < 0) break;
      std::optional<Remainder> remainder = remainder_for(component, target, aim);
      if (!remainder) continue;
      const Difficulty difficulty = difficulty_with(remainder->products);
      if (difficulty < least) std::tie(least, best) = std::pair(difficulty, std::move(*remainder));
    }
    return best;
  }

  bool may_remain(const Identities::Monomial& monomial, const Target& target, MayRemain kind) const {
    const auto [first, second, third] = monomial;
    if (third >= 0 || kind == MayRemain::none) return false;
    if (has_binary(first, second) || (first == second && kind >= MayRemain::squares)) return true;
    const auto has_square = [&](int column) {
      const auto is_square = [column](const Product& it) {
        return it.first == column && it.second == column;
      };
      return identities_.find(column, column) ||
             (kind == MayRemain::within_all && std::ranges::any_of(target.beside, is_square));
    };
    return kind >= MayRemain::within_identities && has_square(first) && has_square(second);
  }

  /// The monomial's coefficient in the remainder, as a function of the component's weights.
  Affine coefficient_of(int monomial, const Identities::Component& component, const Target& target) const {
    const auto given = target.coefficients.find(monomial);
    Affine sum{identities_.coefficients(monomial), given == target.coefficients.end() ? 0 : given->second};
    for (Entry& term : sum.terms) {
      term.index = static_cast<int>(std::ranges::lower_bound(component.identities, term.index) -
                                    component.identities.begin());
    }
    compress(sum.terms);
    return sum;
  }

  /// Nothing if no identity is used, or a product of three would be left.
  std::optional<Remainder> remainder_for(const Identities::Component& component, const Target& target,
                                         const Aim& aim) const {
    std::vector<Affine> equations;
    for (const int monomial : component.monomials) {
      Affine equation = coefficient_of(monomial, component, target);
      if (may_remain(identities_.monomial(monomial), target, aim.may_remain)) {
        if (aim.tie == Tie::none || count(equation.terms) != 2) continue;
        for (Entry& term : equation.terms) term.value = aim.tie == Tie::equal ? 1 : std::abs(term.value);
        equation.terms.back().value *= -1;
        equation.constant = 0;
      }
      equations.push_back(std::move(equation));
    }
    const std::vector<double> weights = solve_for_weights(count(component.identities), equations);
    Remainder remainder{to_sparse(weights), {}};
    const auto is_usable = [](const Entry& weight) { return std::isnormal(weight.value); };
    if (remainder.weights.empty() || !std::ranges::all_of(remainder.weights, is_usable)) return std::nullopt;
    for (Entry& weight : remainder.weights) weight.index = component.identities[weight.index];
    for (const int monomial : component.monomials) {
      const Affine coefficient = coefficient_of(monomial, component, target);
      const double left = evaluate(coefficient, weights);
      if (std::abs(left) <= tolerance::kLastDigits * size_of_terms(coefficient.terms, weights)) continue;
      const auto [first, second, third] = identities_.monomial(monomial);
      if (third >= 0 || !std::isfinite(left)) return std::nullopt;
      remainder.products.push_back({second, first, left});
    }
    return remainder;
  }

  Program& program_;
  int first_multiplier_;
  Identities identities_;
  Aliases aliases_;
  double budget_ = kFreeMonomials;
  double sense_ = 0;  ///< Of the expression in hand.
};

}  // namespace

double sense_of(const Row& row) {
  return static_cast<double>(std::isinf(row.lower)) - static_cast<double>(std::isinf(row.upper));
}

bool cancel_products(Program& program, int first_multiplier) {
  Cancellation cancellation(program, first_multiplier);
  const int rows = count(program.rows);
  Objective& objective = program.objectives[kLeader];
  bool has_changed = !objective.products.empty() && cancellation.rewrite(objective, objective.sign());
  for (int index = 0; index < rows; ++index) {
    if (program.rows[index].products.empty()) continue;
    // Rewriting adds rows, so this is a copy.
    Row row = program.rows[index];
    Objective body{false, {row.terms, 0}, row.products};
    if (!cancellation.rewrite(body, sense_of(row))) continue;
    for (double* bound : {&row.lower, &row.upper}) {
      const double shifted = *bound - body.linear.constant;
      const bool cancels = std::abs(shifted) <= tolerance::kLastDigits * std::abs(body.linear.constant);
      *bound = cancels ? 0 : shifted;
    }
    row.terms = std::move(body.linear.terms);
    row.products = std::move(body.products);
    program.rows[index] = std::move(row);
    has_changed = true;
  }
  return has_changed;
}

}  // namespace biperp
