// This parses the expressions of the .bip language. Every error is thrown with its line and column.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <utility>

#include "biperp/error.hpp"
#include "biperp/model.hpp"
#include "io/bip/statements.hpp"
#include "io/evaluator.hpp"

namespace biperp::io {

/// A cursor over one statement, which reads expressions by recursive descent:
///
///     sum     = product { ("+" | "-") product }
///     product = factor { ("*" | "/" | nothing, after a number or a bracket) factor }
///     factor  = { "+" | "-" } atom [ "^" factor ]
///     atom    = number | "inf" | name | "dual" "(" name ")" | "(" sum ")"
class Parser {
 public:
  Parser(const Source& source, const Statement& statement, Model& model, Level level, bool transcribes)
      : source_(source), statement_(statement), model_(model), level_(level), transcribes_(transcribes) {}

  Level level() const { return level_; }
  const Token& peek(int ahead = 0) const;
  const Token& take();
  bool accept(std::string_view word);
  void expect(std::string_view word);
  void expect_end() const;
  const Token& expect_name(const std::string& of_what);

  Expression sum();
  double constant();
  Variable variable(const Token& name) const;

  /// What was read since the last call, if this parser transcribes.
  Formula take_formula() { return std::exchange(formula_, {}); }

  [[noreturn]] void fail(const Token& token, const std::string& cause) const;
  [[noreturn]] void fail_expecting(const std::string& wanted) const;

  /// Runs an action on the model, and gives any error of it the token's place.
  template <typename Action>
  auto at(const Token& token, Action action) const {
    try {
      return action();
    } catch (const Error& error) {
      fail(token, error.what());
    }
  }

 private:
  /// Each of these leaves one more value in the evaluator.
  void read_sum();
  void read_product();
  void read_factor();
  void read_power();
  void read_atom();

  Variable dual();
  void calculate(Operation::Kind kind, const Token& token);
  void note(Operation::Kind kind, const Token& token, int column = 0);

  const Source& source_;
  const Statement& statement_;
  Model& model_;
  Level level_;
  bool transcribes_;
  Formula formula_;
  Evaluator<double, Variable> evaluator_{
      [](const double& base, const double& exponent) { return std::pow(base, exponent); }};
  int next_ = 0;
  int open_brackets_ = 0;
  int open_powers_ = 0;
};

}  // namespace biperp::io
