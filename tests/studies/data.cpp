#include "studies/data.hpp"

#include <cmath>

#include "math/util/linear.hpp"

namespace biperp::studies {

double rounded(double value) { return std::round(1000 * value) / 1000; }

Data::Data(int seed) : random_(seed) {
  size = between(10, one_in(20) ? 150 : static_cast<int>(one_of({20, 30, 50})));
  penalty = std::pow(10, between(4, 10));
  big_m = std::pow(10, between(5, 9));
  surcharge = one_in(5) ? std::pow(10, between(3, 7)) : 0;
  has_duplicates = one_in(3);
  no_bound_ = one_of({kInfinity, 1e9, 99999});
  base_cost_ = one_in(8) ? penalty / one_of({10, 1e4}) : 0;
  has_near_ties_ = one_in(2);
  has_zero_capacities_ = one_in(3);
  has_bounds_as_rows_ = one_in(3);
}

double Data::one_of(std::initializer_list<double> values) {
  return values.begin()[between(0, count(values) - 1)];
}

double Data::amount(double least, double most) {
  return between(static_cast<int>(100 * least), static_cast<int>(100 * most)) / 100.0;
}

double Data::cost() {
  double cost = base_cost_ + amount(4, 150);
  if (has_near_ties_ && !costs_.empty() && one_in(2)) {
    cost = costs_[between(0, count(costs_) - 1)];
    cost += one_of({0, 0.001, -0.001, 0.01});
  }
  return costs_.emplace_back(rounded(cost));
}

double Data::capacity() {
  if (has_zero_capacities_ && one_in(4)) return one_of({0, 0, 0.001});
  return one_in(2) ? one_of({50, 100, 250, 400, 1200}) : amount(20, 900);
}

Variable Data::add_variable(Model& model, const std::string& name, double lower, double upper) {
  if (std::isinf(lower) && !one_in(4)) lower = -no_bound_;
  if (std::isinf(upper) && !one_in(4)) upper = no_bound_;
  if (!has_bounds_as_rows_ || std::isinf(upper) || one_in(2)) {
    return model.add_variable(Level::follower, name, lower, upper);
  }
  const Variable variable = model.add_variable(Level::follower, name, lower);
  model.add_row(Level::follower, variable <= upper);
  return variable;
}

}  // namespace biperp::studies
