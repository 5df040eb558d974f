// A transcript keeps a model file's numerals and arithmetic as they are written, so that they can be
// evaluated without rounding.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace biperp::io {

struct Operation {
  enum class Kind { number, infinity, variable, negate, add, subtract, multiply, divide, power };

  Kind kind;
  std::string_view place;  ///< In the source, if the reader knows it.
  std::string numeral;
  int column = 0;
};

/// In postfix order. An empty one is 0.
using Formula = std::vector<Operation>;

/// Each list is in the order of the model's Program. A side that the model does not have means nothing.
struct Transcript {
  struct Sides {
    Formula lower;
    Formula upper;
  };

  std::vector<Sides> bounds;  ///< Without the dual() columns, which come last.
  std::vector<Formula> rows;
  std::vector<Sides> row_ranges;
  std::vector<Formula> functions;
  std::array<Formula, 3> objectives;
};

/// The numeral that stands at this place in a source, or 0 if the place is empty.
Formula numeral_at(std::string_view place);
Formula numeral_of(std::string numeral);
Formula negated(Formula formula);

/// Adds `more` to the sum, or the coefficient times a column.
void add_formula(Formula& sum, const Formula& more);
void add_term(Formula& sum, Formula coefficient, int column);

}  // namespace biperp::io
