// These types allow algebra on a model's variables, as in  3 * x + y * y <= 4.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace biperp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A handle to a variable of one Model, and of that model's copies.
class Variable {
 public:
  Variable() = default;

  /// Its place in Model::variables() and Result::values.
  int index() const { return index_; }

 private:
  friend class Model;
  friend struct Handles;
  Variable(std::uint64_t model, int index) : model_(model), index_(index) {}

  std::uint64_t model_ = 0;
  int index_ = -1;
};

/// A polynomial of degree two at most. A higher degree throws Error.
class Expression {
 public:
  Expression(double constant = 0) : constant_(constant) {}
  Expression(Variable variable) : terms_{{variable, 1}} {}

  Expression& operator+=(const Expression& other);
  Expression& operator-=(const Expression& other);
  Expression& operator*=(const Expression& other);
  Expression& operator/=(double divisor);

  /// 0, 1 or 2, as written: terms that cancel still count.
  int degree() const;
  double constant() const { return constant_; }

 private:
  friend class Model;
  friend struct Handles;
  struct Term {
    Variable variable;
    double coefficient;
  };
  struct Product {
    Variable first;
    Variable second;
    double coefficient;
  };

  void add(Expression other, double factor);

  double constant_ = 0;
  std::vector<Term> terms_;
  std::vector<Product> products_;
};

Expression operator+(Expression left, const Expression& right);
Expression operator-(Expression left, const Expression& right);
Expression operator*(Expression left, const Expression& right);
Expression operator/(Expression left, double divisor);
Expression operator-(Expression operand);

/// lower <= body <= upper. Write a ranged row as Constraint{1, x + y, 5}.
struct Constraint {
  double lower = -kInfinity;
  Expression body;
  double upper = kInfinity;
};

Constraint operator<=(const Expression& left, const Expression& right);
Constraint operator>=(const Expression& left, const Expression& right);
Constraint operator==(const Expression& left, const Expression& right);

}  // namespace biperp
