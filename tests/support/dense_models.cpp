#include "support/dense_models.hpp"

#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace biperp::testing {
namespace {

using Variables = std::vector<Variable>;
using Table = std::vector<std::vector<double>>;

class Drafter {
 public:
  explicit Drafter(int seed) : random_(seed) {}

  double draw(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() % 1001) / 1000;
  }

  Table table(int rows, int columns, double low, double high) {
    Table result(rows, std::vector<double>(columns));
    for (std::vector<double>& row : result) {
      for (double& entry : row) entry = draw(low, high);
    }
    return result;
  }

  Table gram(int size, int rank) {
    Table result(size, std::vector<double>(size));
    for (const std::vector<double>& factor : table(rank, size, -1, 1)) {
      for (int k = 0; k < size * size; ++k) result[k / size][k % size] += factor[k / size] * factor[k % size];
    }
    return result;
  }

  Variables add(const std::string& name, int size, double lower, double upper, Level level = Level::leader) {
    Variables variables;
    for (int k = 0; k < size; ++k) {
      variables.push_back(model.add_variable(level, name + std::to_string(k), lower, upper));
    }
    return variables;
  }

  Expression mix(const Variables& variables, double low, double high) {
    return sum(table(1, static_cast<int>(variables.size()), low, high)[0], variables);
  }

  static Expression sum(const std::vector<double>& weights, const Variables& variables) {
    Expression total;
    for (std::size_t k = 0; k < weights.size(); ++k) total += weights[k] * variables[k];
    return total;
  }

  /// That the multipliers are those of  rows * v >= floors,  in a convex QP with these linear costs.
  /// Returns the Lagrangian's gradient.
  std::vector<Expression> add_conditions(const Variables& v, const Variables& costs,
                                         const std::vector<Expression>& floors) {
    const int size = static_cast<int>(v.size());
    const int pairs = static_cast<int>(floors.size());
    const Table hessian = gram(size, size - 1);
    const Table rows = table(pairs, size, 0, 1);
    const Variables multipliers = add("y", pairs, 0, kInfinity);
    std::vector<Expression> gradient(size);
    for (int j = 0; j < size; ++j) {
      gradient[j] = costs[j] + sum(hessian[j], v);
      for (int i = 0; i < pairs; ++i) gradient[j] -= rows[i][j] * multipliers[i];
    }
    for (int i = 0; i < pairs; ++i) add_pair_by_slack(multipliers[i], sum(rows[i], v) - floors[i]);
    return gradient;
  }

  void add_pair_by_slack(Variable variable, const Expression& function) {
    const Variable slack = model.add_variable(Level::leader, "slack_" + model.name(variable), 0);
    model.add_row(Level::leader, function - slack == 0);
    model.add_pair(Level::leader, slack, variable);
  }

  Model model;

 private:
  std::mt19937 random_;
};

}  // namespace

Model monotone_lpcc(int seed, int leaders, bool is_boxed) {
  constexpr int kPairs = 24;
  Drafter drafter(seed);
  const Variables x = drafter.add("x", leaders, 0, is_boxed ? 10 : kInfinity);
  const Variables y = drafter.add("y", kPairs, 0, kInfinity);
  Table matrix = drafter.gram(kPairs, kPairs / 3);
  for (int i = 0; i < kPairs; ++i) {
    for (int j = 0; j < i; ++j) {
      const double skew = drafter.draw(-1, 1);
      matrix[i][j] += skew;
      matrix[j][i] -= skew;
    }
  }
  for (int i = 0; i < kPairs; ++i) {
    const Expression shift = drafter.mix(x, -1, 1);
    drafter.model.add_pair(Level::leader, y[i], Drafter::sum(matrix[i], y) + shift + drafter.draw(-10, 10));
  }
  drafter.model.minimize(Level::leader, drafter.mix(y, 0, 10));
  return drafter.model;
}

Model bilevel_qp(int seed) {
  constexpr int kSize = 8;
  Drafter drafter(seed);
  const Variables x = drafter.add("x", kSize, 0, 1);
  const Variables v = drafter.add("v", kSize, 0, kInfinity);
  std::vector<Expression> floors(20);
  for (Expression& floor : floors) floor = drafter.draw(0.3, 0.6);
  const std::vector<Expression> gradient = drafter.add_conditions(v, x, floors);
  for (int j = 0; j < kSize; ++j) drafter.add_pair_by_slack(v[j], gradient[j]);
  const Expression cost = drafter.mix(x, 0, 1);
  drafter.model.minimize(Level::leader, cost + drafter.mix(v, -1, 1));
  return drafter.model;
}

Model inverse_qp(int seed) {
  constexpr int kSize = 5;
  constexpr int kPairs = 16;
  Drafter drafter(seed);
  Expression distance;
  const auto observed = [&](const std::string& name, int size, double low, double high) {
    Variables values = drafter.add(name, size, -kInfinity, kInfinity);
    const Variables changes = drafter.add("change_" + name, size, 0, kInfinity);
    for (int k = 0; k < size; ++k) {
      const double seen = drafter.draw(low, high);
      drafter.model.add_row(Level::leader, changes[k] >= values[k] - seen);
      drafter.model.add_row(Level::leader, changes[k] >= seen - values[k]);
      distance += changes[k];
    }
    return values;
  };
  const Variables v = observed("v", kSize, -1, 1);
  const Variables costs = observed("c", kSize, 5, 30);
  const Variables floors = observed("b", kPairs, -4, 0);
  for (const Expression& slope : drafter.add_conditions(v, costs, {floors.begin(), floors.end()})) {
    drafter.model.add_row(Level::leader, slope == 0);
  }
  drafter.model.minimize(Level::leader, distance);
  return drafter.model;
}

Model tariff_market(int seed) {
  constexpr int kProducers = 10;
  Drafter drafter(seed);
  const Variables tariffs = drafter.add("t", kProducers, 0, 6);
  const Variables outputs = drafter.add("q", kProducers, 0, kInfinity, Level::follower);
  for (int k = 0; k < kProducers; ++k) {
    const Expression neighbours = outputs[(k + 1) % kProducers] + outputs[(k + kProducers - 1) % kProducers];
    const double margin = std::round(drafter.draw(2, 20));
    drafter.model.add_pair(Level::follower, outputs[k],
                           (2 + seed % 2) * outputs[k] + neighbours + tariffs[k] - margin);
  }
  drafter.model.minimize(Level::follower, drafter.mix(outputs, -1, 1));
  drafter.model.minimize(Level::leader, drafter.mix(outputs, -1, 1));
  return drafter.model;
}

Model offer_market(int seed) {
  constexpr int kOwned = 4;
  constexpr int kPlants = 10;
  Drafter drafter(seed);
  const Variables offers = drafter.add("offer", kOwned, 2, 12);
  const Variables outputs = drafter.add("q", kPlants, 1, 4);
  const Variable price = drafter.add("price", 1, -kInfinity, kInfinity).front();
  Expression supply;
  for (int k = 0; k < kPlants; ++k) {
    const Expression cost = k < kOwned ? Expression(offers[k]) : Expression(std::round(drafter.draw(1, 30)));
    drafter.model.add_pair(Level::leader, outputs[k], cost - price);
    supply += outputs[k];
  }
  drafter.model.add_pair(Level::leader, price, supply - std::round(drafter.draw(14, 30)));
  drafter.model.minimize(Level::leader, drafter.mix(outputs, -3, 3) - price);
  return drafter.model;
}

Model sparse_linear_bilevel(int seed) {
  constexpr int kLeaders = 5;
  constexpr int kSize = 12;
  Drafter drafter(seed);
  const Variables x = drafter.add("x", kLeaders, 0, 10);
  Variables y = drafter.add("y", kSize - 1, -2, 8, Level::follower);
  const Variable total = drafter.add("total", 1, 0, kInfinity, Level::follower).front();
  drafter.model.add_row(Level::follower, total == y[0] + y[1] + x[0]);
  y.push_back(total);
  for (int k = 0; k < kSize - 2; ++k) {
    Expression use = drafter.mix({y[k], y[k + 1], y[(k + 4) % kSize], y[(k + 7) % kSize]}, -2, 4);
    use += drafter.mix({x[k % kLeaders], x[(k + 2) % kLeaders]}, -3, 3);
    drafter.model.add_row(Level::follower, use <= drafter.draw(5, 30));
  }
  drafter.model.minimize(Level::follower, drafter.mix(y, -2, 2));
  Expression cost = drafter.mix(x, -1, 1);
  cost += drafter.mix(y, -2, 2);
  drafter.model.minimize(Level::leader, cost);
  return drafter.model;
}

}  // namespace biperp::testing
