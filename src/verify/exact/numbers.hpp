// This gives a model's numbers as its file has them, before any rounding.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "io/formats.hpp"
#include "verify/exact/rational.hpp"

namespace biperp::exact {

/// Coefficients by their two factors, of which the first has the lower index.
using Products = std::map<std::pair<int, int>, Rational>;

struct Polynomial {
  Rational constant;
  Terms terms;
  Products products;
};

/// Each list is in the order of the model's Program, which has the names, the levels and the senses.
struct Numbers {
  std::vector<RationalInterval> bounds;
  std::vector<Terms> rows;
  std::vector<Products> row_products;  ///< Below the leader, each has an integer factor.
  std::vector<RationalInterval> row_ranges;
  std::vector<Polynomial> functions;
  std::vector<Polynomial> objectives;
};

/// Reads the texts again, and does their arithmetic in fractions. Throws Error if a number may be irrational.
Numbers numbers_of(const io::ModelTexts& texts);

}  // namespace biperp::exact
