// Seeded numbers as planners write them, with the habits that strain floating point.
#pragma once

#include <initializer_list>
#include <random>
#include <string>
#include <vector>

#include "biperp/model.hpp"

namespace biperp::studies {

class Data {
 public:
  explicit Data(int seed);

  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  bool one_in(int chances) { return between(1, chances) == 1; }
  double one_of(std::initializer_list<double> values);

  /// With two decimals.
  double amount(double least, double most);

  /// Each is new, or is that of an earlier plant or within a tenth of a cent of it.
  double cost();

  /// It may be zero.
  double capacity();

  /// Gives the follower a variable. A missing bound may be written as a large one, and any bound as a row.
  Variable add_variable(Model& model, const std::string& name, double lower, double upper);

  int size = 0;          ///< About how many variables the follower has: from 10 to 150, and mostly few.
  double penalty = 0;    ///< From 1e4 to 1e10.
  double big_m = 0;      ///< From 1e5 to 1e9.
  double surcharge = 0;  ///< Is added to every cost of supply, and given back on what is delivered.
  bool has_duplicates = false;

 private:
  std::mt19937 random_;
  double no_bound_ = 0;
  double base_cost_ = 0;
  bool has_near_ties_ = false;
  bool has_zero_capacities_ = false;
  bool has_bounds_as_rows_ = false;
  std::vector<double> costs_;
};

/// The nearest number with three decimals.
double rounded(double value);

}  // namespace biperp::studies
