// This chooses units as powers of two, by a robust least-squares fit of log|scaled entry| to 0 (after Curtis
// and Reid, 1972).
//
// The fit leaves one factor free in each connected part of the matrix, which is spent on the constants. Small
// ones must stay clear of the tolerances, while large ones do little harm. Two kinds of number say nothing of
// a unit, and are passed over: a bound that only means "large", and rounding error that should have been 0.
#pragma once

#include <vector>

#include "math/util/linear.hpp"
#include "math/util/partition.hpp"

namespace biperp {

/// Each item (a column, or a linear function) has an exponent u, and each nonzero asks for
/// u[function] - u[column] = log2|coefficient|.
class Exponents {
 public:
  /// The columns are the first items. `costs` are the leader's.
  Exponents(int columns, const SparseVector& costs);

  void add_bounds(int column, double lower, double upper);
  void add_constant(int item, double constant);

  /// A value that the item may well take. It counts only where there are no constants.
  void add_hint(int item, double value);
  /// Returns the new item.
  int add_function(const SparseVector& terms);

  std::vector<double> solve();

 private:
  /// All sizes are logarithms to base 2.
  struct Item {
    SparseVector edges;
    std::vector<double> constants;
    std::vector<double> noise;
    std::vector<double> loose;
    std::vector<double> hints;
    double largest_coefficient = 1;
    double extent = kInfinity;  ///< Of a column's values.
    double reach = kInfinity;   ///< The same however small, and not a logarithm.
    double cost = -kInfinity;
    double any_cost = -kInfinity;  ///< Even one that looks like noise.
    double exponent = 0;

    bool has_constants() const {
      return !constants.empty() || !noise.empty() || !loose.empty() || !hints.empty();
    }
  };
  using Group = std::vector<int>;

  void relax(Item& item, bool robust);
  void link(int function, const Entry& term);
  Partition partition() const;
  void link_what_has_no_unit();
  std::vector<double> sorted_sizes(const Group& group, std::vector<double> Item::*kind) const;
  double mean_exponent(const Group& group) const;
  double largest_cost(const Group& group, double Item::*kind = &Item::cost) const;
  void shift(const Group& group, double amount);
  void fit_constants(const Group& group);
  void balance_costs(const std::vector<Group>& groups);
  void fit_cones(const std::vector<Group>& groups);

  int columns_;
  std::vector<Item> items_;

  /// With their functions: coefficients as small as noise, of columns that can be large enough to make them
  /// count.
  std::vector<std::pair<int, Entry>> doubtful_;
};

}  // namespace biperp
