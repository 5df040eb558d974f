// The Python module needs the private parts of variables and expressions to pickle them.
#pragma once

#include <cstdint>
#include <vector>

#include "biperp/model.hpp"

namespace biperp {

/// What ties variables and expressions to their models, so that they can be stored and sent apart from them.
/// A variable's maker is the identity of the model that it was added to, which no other process repeats.
struct Handles {
  static std::uint64_t maker(Variable variable) { return variable.model_; }
  static Variable variable(std::uint64_t maker, int index) { return {maker, index}; }

  static const auto& terms(const Expression& expression) { return expression.terms_; }
  static const auto& products(const Expression& expression) { return expression.products_; }
  static auto& terms(Expression& expression) { return expression.terms_; }
  static auto& products(Expression& expression) { return expression.products_; }

  /// The model then takes the variables that have these makers, one for each of its columns.
  static void set_makers(Model& model, std::vector<std::uint64_t> makers);
};

}  // namespace biperp
