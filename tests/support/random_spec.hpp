// A RandomSpec is a random program in the making, with the steps that the families with products share.
#pragma once

#include <initializer_list>
#include <optional>
#include <random>
#include <vector>

#include "support/spec.hpp"

namespace biperp::testing {

class RandomSpec {
 public:
  explicit RandomSpec(int seed) : seed_(seed), random_(seed ^ 0x5bd1e995) {}

  Spec spec;

  int pick(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  bool one_in(int odds) { return pick(1, odds) == 1; }
  int nonzero(int largest);
  int one_of(const std::vector<int>& choices) { return choices[random_() % choices.size()]; }

  /// Starts from one of these families without products. A row's price becomes a variable for its dual.
  void start_from(std::initializer_list<const char*> names);

  /// Starts from an LP or a QP that buys two or three goods to meet one or two rows.
  void start_from_purchases();

  /// Those of this level, or of all levels. Duals are among the leader's.
  std::vector<int> variables(std::optional<int> level = {}) const;

  /// Each returns the new variable.
  int add_binary(int level);
  int add_dual(int row);

  /// Gives each variable but the duals the bounds that it lacks.
  void bound_all();

  /// Leaves the leader one continuous variable at most. The others become integers.
  void keep_one_continuous_choice();

  /// Each has a factor from each list.
  Spec::Products products(int number, const std::vector<int>& firsts, const std::vector<int>& seconds);
  Spec::Products any_products() { return products(pick(1, 3), variables(), variables()); }
  Spec::Products sum_of_squares();

  /// The leader maximises a multiple of this, beside its linear costs. One time in five it minimises it.
  void seek(Spec::Products revenue);

  /// A row of the leader: <=, >=, and sometimes = or a range.
  void add_budget(const Spec::Products& products);

 private:
  void add_demand(const std::vector<int>& goods);

  int seed_;
  std::mt19937 random_;
};

}  // namespace biperp::testing
