// This gives a model's numbers as its file has them, before any rounding.
#pragma once

#include <utility>
#include <vector>

#include "io/formats.hpp"
#include "verify/exact/rational.hpp"

namespace biperp::exact {

struct Polynomial {
  Rational constant;
  Terms terms;
  std::map<std::pair<int, int>, Rational> products;  ///< The first factor's index is the lower.
};

/// Each list is in the order of the model's Program, which has the names, the levels and the senses.
struct Numbers {
  std::vector<RationalInterval> bounds;
  std::vector<Terms> rows;
  std::vector<RationalInterval> row_ranges;
  std::vector<Polynomial> functions;
  std::vector<Polynomial> objectives;
};

/// Reads the texts again, and does their arithmetic in fractions. Throws Error if a number may be irrational.
Numbers numbers_of(const io::ModelTexts& texts);

}  // namespace biperp::exact
