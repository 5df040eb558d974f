#include "io/transcript.hpp"

#include <utility>

#include "io/text/words.hpp"

namespace biperp::io {

Formula numeral_at(std::string_view place) {
  if (place.empty()) return {};
  return {{Operation::Kind::number, place, with_plain_minus(place)}};
}

Formula numeral_of(std::string numeral) { return {{Operation::Kind::number, {}, std::move(numeral)}}; }

Formula negated(Formula formula) {
  if (!formula.empty()) formula.push_back({Operation::Kind::negate, {}, ""});
  return formula;
}

void add_formula(Formula& sum, const Formula& more) {
  const bool has_both = !sum.empty() && !more.empty();
  sum.insert(sum.end(), more.begin(), more.end());
  if (has_both) sum.push_back({Operation::Kind::add, {}, ""});
}

void add_term(Formula& sum, Formula coefficient, int column) {
  if (coefficient.empty()) return;
  coefficient.push_back({Operation::Kind::variable, {}, "", column});
  coefficient.push_back({Operation::Kind::multiply, {}, ""});
  add_formula(sum, coefficient);
}

}  // namespace biperp::io
