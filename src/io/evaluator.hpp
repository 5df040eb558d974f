// This does a model file's arithmetic, one operation at a time in postfix order. The .bip reader runs it on
// doubles, and the exact check on fractions, so the two cannot read an expression differently. Stored
// checkpoints name their models by the resulting doubles, so the order of its operations must stay.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "biperp/error.hpp"
#include "io/transcript.hpp"
#include "model/program.hpp"

namespace biperp::io {

/// A polynomial of degree two at most, as written: terms are not merged, and those that cancel still count.
template <typename Number, typename Symbol>
struct WrittenPolynomial {
  struct Term {
    Symbol variable;
    Number coefficient;
  };
  struct Product {
    Symbol first;
    Symbol second;
    Number coefficient;
  };

  Number constant = 0;
  std::vector<Term> terms{};
  std::vector<Product> products{};

  int degree() const { return products.empty() ? static_cast<int>(!terms.empty()) : 2; }

  /// Leaves the constant alone.
  void add_terms(const WrittenPolynomial& other, const Number& factor) {
    if (factor == 0) return;
    for (const auto& [variable, coefficient] : other.terms) terms.push_back({variable, coefficient * factor});
    for (const auto& [first, second, coefficient] : other.products) {
      products.push_back({first, second, coefficient * factor});
    }
  }

  template <typename Change>
  void change_each_number(Change change) {
    change(constant);
    for (Term& term : terms) change(term.coefficient);
    for (Product& product : products) change(product.coefficient);
  }
};

template <typename Number, typename Symbol>
class Evaluator {
 public:
  using Value = WrittenPolynomial<Number, Symbol>;
  using Power = Number (*)(const Number& base, const Number& exponent);

  explicit Evaluator(Power power) : power_(power) {}

  void push_number(Number number) { stack_.push_back({std::move(number)}); }
  void push_variable(Symbol variable) { stack_.push_back({0, {{variable, 1}}}); }

  /// Replaces the last one or two values by their result. Throws Error if that is no such polynomial.
  void apply(Operation::Kind kind) {
    using Kind = Operation::Kind;
    if (kind == Kind::negate) {
      return stack_.back().change_each_number([](Number& number) { number = -number; });
    }
    const Value right = pop();
    Value& left = stack_.back();
    if (kind == Kind::multiply) {
      left = product_of(left, right);
    } else if (kind == Kind::divide) {
      divide(left, right);
    } else if (kind == Kind::power) {
      raise(left, right);
    } else {
      const Number sign = kind == Kind::add ? 1 : -1;
      left.constant += sign * right.constant;
      left.add_terms(right, sign);
    }
  }

  Value pop() {
    Value value = std::move(stack_.back());
    stack_.pop_back();
    return value;
  }

 private:
  /// A short text can stand for a great many products, so they are counted before they are made.
  static constexpr double kMostProducts = 1e7;

  Value product_of(const Value& left, const Value& right) {
    products_ += static_cast<double>(left.terms.size()) * static_cast<double>(right.terms.size());
    if (products_ > kMostProducts) {
      throw Error("multiplied out, this would have more than ten million products");
    }
    if (left.degree() + right.degree() > 2) throw Error(kDegreeTooHigh);
    Value result{left.constant * right.constant};
    result.add_terms(left, right.constant);
    result.add_terms(right, left.constant);
    for (const auto& [first, one] : left.terms) {
      for (const auto& [second, other] : right.terms) result.products.push_back({first, second, one * other});
    }
    return result;
  }

  static void divide(Value& dividend, const Value& divisor) {
    if (divisor.degree() > 0) throw Error("only a number can divide");
    if (divisor.constant == 0) throw Error("division by zero");
    dividend.change_each_number([&divisor](Number& number) { number /= divisor.constant; });
  }

  void raise(Value& base, const Value& exponent) {
    const bool is_number = exponent.degree() == 0;
    if (is_number && base.degree() == 0) {
      base.constant = power_(base.constant, exponent.constant);
    } else if (is_number && exponent.constant == 2) {
      base = product_of(base, base);
    } else if (is_number && exponent.constant > 2) {
      throw Error(std::string("a variable's exponent must be 1 or 2, since ") + kDegreeTooHigh);
    } else if (!is_number || exponent.constant != 1) {
      throw Error("a variable's exponent must be 1 or 2");
    }
  }

  Power power_;
  std::vector<Value> stack_;
  double products_ = 0;
};

}  // namespace biperp::io
