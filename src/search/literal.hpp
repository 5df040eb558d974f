// A literal is one inequality on a linear form. The search's clauses and nodes are lists of literals.
#pragma once

#include <vector>

#include "math/util/typed_index.hpp"

namespace biperp::search {

class LinearForms;

/// The number of a linear function in LinearForms.
using FormIndex = TypedIndex<LinearForms>;

/// The relaxation's variables, its columns and then its rows, are the first forms. No other form is a
/// variable.
constexpr FormIndex form_of(int variable) { return FormIndex(variable); }
constexpr int variable_of(FormIndex form) { return form.value(); }

/// form <= value or form >= value, strictly or not.
struct Literal {
  FormIndex form;
  bool is_upper = true;
  bool is_strict = false;
  double value = 0;

  /// The literal says  side() * (form - value) >= 0.
  double side() const { return is_upper ? -1 : 1; }
  Literal negation() const { return {form, !is_upper, !is_strict, value}; }

  friend bool operator==(const Literal&, const Literal&) = default;
};

inline Literal at_most(FormIndex form, double value) { return {form, true, false, value}; }
inline Literal at_least(FormIndex form, double value) { return {form, false, false, value}; }
inline Literal below(FormIndex form, double value) { return {form, true, true, value}; }
inline Literal above(FormIndex form, double value) { return {form, false, true, value}; }

/// At least one of these holds.
using Clause = std::vector<Literal>;

/// A region still to be searched: where all its literals hold.
struct Node {
  std::vector<Literal> literals;
  double bound;
};

}  // namespace biperp::search
