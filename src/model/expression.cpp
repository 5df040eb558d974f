#include "biperp/expression.hpp"

#include <utility>

#include "biperp/error.hpp"
#include "model/program.hpp"

namespace biperp {

int Expression::degree() const {
  if (!products_.empty()) return 2;
  return terms_.empty() ? 0 : 1;
}

void Expression::add(Expression other, double factor) {
  if (factor == 0) return;
  constant_ += factor * other.constant_;
  for (Term& term : other.terms_) term.coefficient *= factor;
  for (Product& product : other.products_) product.coefficient *= factor;
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  products_.insert(products_.end(), other.products_.begin(), other.products_.end());
}

Expression& Expression::operator+=(const Expression& other) {
  add(other, 1);
  return *this;
}

Expression& Expression::operator-=(const Expression& other) {
  add(other, -1);
  return *this;
}

Expression& Expression::operator*=(const Expression& other) {
  if (degree() + other.degree() > 2) throw Error(kDegreeTooHigh);
  Expression result;
  result.add(*this, other.constant_);
  result.add(other, constant_);
  result.constant_ = constant_ * other.constant_;
  for (const Term& left : terms_) {
    for (const Term& right : other.terms_) {
      result.products_.push_back({left.variable, right.variable, left.coefficient * right.coefficient});
    }
  }
  return *this = std::move(result);
}

Expression& Expression::operator/=(double divisor) {
  if (divisor == 0) throw Error("division by zero");
  constant_ /= divisor;
  for (Term& term : terms_) term.coefficient /= divisor;
  for (Product& product : products_) product.coefficient /= divisor;
  return *this;
}

Expression operator+(Expression left, const Expression& right) { return std::move(left += right); }
Expression operator-(Expression left, const Expression& right) { return std::move(left -= right); }
Expression operator*(Expression left, const Expression& right) { return std::move(left *= right); }
Expression operator/(Expression left, double divisor) { return std::move(left /= divisor); }
Expression operator-(Expression operand) { return std::move(operand *= -1); }

Constraint operator<=(const Expression& left, const Expression& right) {
  if (right.degree() == 0) return {-kInfinity, left, right.constant()};
  return {-kInfinity, left - right, 0};
}

Constraint operator>=(const Expression& left, const Expression& right) {
  if (right.degree() == 0) return {right.constant(), left, kInfinity};
  return {0, left - right, kInfinity};
}

Constraint operator==(const Expression& left, const Expression& right) {
  if (right.degree() == 0) return {right.constant(), left, right.constant()};
  return {0, left - right, 0};
}

}  // namespace biperp
