// This finds a point of a polyhedron in fractions. It shares no code with the floating-point engines.
#pragma once

#include <set>
#include <vector>

#include "verify/exact/rational.hpp"

namespace biperp::exact {

/// Linear conditions, solved by the simplex method in the form of Dutertre and de Moura (2006). A nonbasic
/// variable may be anywhere in its range, so the solution keeps the values that it started with where it can.
class System {
 public:
  /// Returns its index. It starts at the nearest value in the range.
  int add_variable(RationalInterval range, Rational value);
  void add_row(const Terms& terms, RationalInterval range);

  /// Returns false if no point meets them all.
  bool solve();

  const Rational& value(int variable) const { return variables_[variable].value; }

 private:
  struct Variable {
    RationalInterval range;
    Rational value;
    bool is_basic = false;
    Terms definition;     ///< If it is basic: in the nonbasic variables that are not fixed, less a constant.
    std::set<int> users;  ///< If not: the definitions that it is in.
  };

  int entering(int basic, int direction, bool by_index) const;
  void pivot(int leaving, int entering, const Rational& target);
  void substitute(int user, int variable);

  std::vector<Variable> variables_;
};

}  // namespace biperp::exact
