#include "io/bip/parser.hpp"

#include <algorithm>
#include <cfenv>

#include "io/bip/indexing.hpp"
#include "io/text/words.hpp"
#include "model/handles.hpp"
#include "model/program.hpp"

namespace biperp::io {
namespace {

using Kind = Operation::Kind;

constexpr int kDeepestNesting = 200;
constexpr int kMostFactors = 200;

/// Whether this token is a comma with digits right beside it, as in 0,5.
bool splits_number(const Statement& tokens, int at) {
  if (at < 1 || at + 1 >= count(tokens) || !tokens[at].is(",")) return false;
  const Token& before = tokens[at - 1];
  const Token& after = tokens[at + 1];
  return before.kind == Token::Kind::number && after.kind == Token::Kind::number &&
         before.place.data() + before.place.size() + 1 == after.place.data();
}

}  // namespace

const Token& Parser::peek(int ahead) const {
  return statement_[std::min(next_ + ahead, count(statement_) - 1)];
}

const Token& Parser::take() {
  const Token& token = peek();
  ++next_;
  return token;
}

bool Parser::accept(std::string_view word) {
  if (!peek().is(word)) return false;
  take();
  return true;
}

void Parser::fail(const Token& token, const std::string& cause) const {
  source_.fail(token.place, looks_indexed(statement_) ? with_indexing_advice(cause) : cause);
}

void Parser::fail_expecting(const std::string& wanted) const {
  const bool is_end = peek().kind == Token::Kind::end;
  // In [0,5, 9] only the second comma is out of place.
  const bool has_split_number =
      splits_number(statement_, next_) || splits_number(statement_, next_ - (peek().is(",") ? 2 : 1));
  fail(peek(), "expected " + wanted + ", but " +
                   (is_end ? "the statement ends" : "found " + in_quotes(peek().place)) +
                   (has_split_number ? "; a number has a decimal point, and no commas" : ""));
}

void Parser::expect(std::string_view word) {
  if (!accept(word)) fail_expecting(in_quotes(word));
}

void Parser::expect_end() const {
  if (peek().kind != Token::Kind::end) fail_expecting("an operator or the end of the statement");
}

const Token& Parser::expect_name(const std::string& of_what) {
  if (!peek().is_name()) fail_expecting("the name of " + of_what);
  if (peek().kind == Token::Kind::name && is_keyword(peek().text)) {
    fail(peek(), in_quotes(peek().text) + " is a keyword; to use it as a name, put it in double quotes");
  }
  return take();
}

Variable Parser::variable(const Token& name) const {
  if (const std::optional<Variable> found = model_.find(name.text)) return *found;
  const bool is_first = &name == &statement_.front();
  if (is_first && (name.is("min") || name.is("max"))) fail(name, "write 'minimize' or 'maximize' in full");
  if (is_first && (name.is("subject") || name.is("s.t.") || name.is("st"))) {
    fail(name, "rows need no heading; leave this out");
  }
  const std::string undeclared = in_quotes(name.text) + " is not declared";
  if (looks_indexed(statement_) || seems_indexed(name, model_.program())) {
    const std::string nearest =
        name.text.ends_with(']') ? suggestion(name.text, names_of(model_.program().columns)) : "";
    source_.fail(name.place, with_indexing_advice(undeclared + nearest));
  }
  if (peek().is(":")) fail(name, "only a row or a pair can have a label");
  if (peek().is("[")) fail(peek(), "this index is not closed by ']' on its line");
  std::vector<std::string> names = names_of(model_.program().columns);
  if (is_first) {
    names.insert(names.end(), {"minimize", "maximize", "leader", "follower", "var"});
  }
  fail(name, undeclared + suggestion(name.text, names));
}

double Parser::constant() {
  const Token& start = peek();
  if (start.is_name() && !start.is("inf")) {
    fail(start, "a bound must be a number; write a row to use variables");
  }
  const Expression value = sum();
  if (value.degree() > 0) fail(start, "a bound must be a number; write a row to use variables");
  return value.constant();
}

void Parser::note(Kind kind, const Token& token, int column) {
  if (transcribes_) formula_.push_back({kind, token.place, token.text, column});
}

/// An overflow would turn a bound into no bound, and an underflow would drop a term.
void Parser::calculate(Kind kind, const Token& token) {
  constexpr int kFlags = FE_OVERFLOW | FE_UNDERFLOW | FE_DIVBYZERO;
  if (std::fetestexcept(kFlags) != 0) std::feclearexcept(kFlags);
  at(token, [&] { evaluator_.apply(kind); });
  if (std::fetestexcept(kFlags) != 0) fail(token, "the result here is out of the range of numbers");
  note(kind, token);
}

Expression Parser::sum() {
  read_sum();
  const auto value = evaluator_.pop();
  Expression expression(value.constant);
  for (const auto& [variable, coefficient] : value.terms) {
    Handles::terms(expression).push_back({variable, coefficient});
  }
  for (const auto& [first, second, coefficient] : value.products) {
    Handles::products(expression).push_back({first, second, coefficient});
  }
  return expression;
}

// A minus is left for the next factor to take.
void Parser::read_sum() {
  read_product();
  while (peek().is("+") || peek().is("-")) {
    const Token& sign = peek();
    read_product();
    calculate(Kind::add, sign);
  }
}

void Parser::read_product() {
  read_factor();
  for (int factors = 1;; ++factors) {
    if (factors > kMostFactors) fail(peek(), "this product has more than 200 factors");
    const Token& last = statement_[next_ - 1];
    const Token& next = peek();
    const bool starts_atom =
        next.is("(") || next.kind == Token::Kind::quoted_name ||
        (next.kind == Token::Kind::name && !is_keyword(next.text) && !next.is("integer"));
    const bool is_implied = starts_atom && (last.kind == Token::Kind::number || last.is(")"));
    if (!is_implied && !accept("*") && !accept("/")) return;
    read_factor();
    calculate(next.is("/") ? Kind::divide : Kind::multiply, next);
  }
}

void Parser::read_factor() {
  const Token& start = peek();
  bool is_negated = false;
  while (peek().is("+") || peek().is("-")) is_negated = is_negated != take().is("-");
  read_power();
  if (is_negated) calculate(Kind::negate, start);
}

void Parser::read_power() {
  read_atom();
  if (!accept("^")) return;
  const Token& start = peek();
  if (++open_powers_ > kDeepestNesting) fail(start, "powers nest more than 200 deep here");
  read_factor();
  --open_powers_;
  calculate(Kind::power, start);
}

void Parser::read_atom() {
  const Token& start = peek();
  if (start.kind == Token::Kind::number || start.is("inf")) {
    note(start.is("inf") ? Kind::infinity : Kind::number, take());
    evaluator_.push_number(start.is("inf") ? kInfinity : source_.number(start.place));
  } else if (accept("(")) {
    if (++open_brackets_ > kDeepestNesting) fail(start, "brackets nest more than 200 deep here");
    read_sum();
    --open_brackets_;
    expect(")");
  } else if (start.is_name() && (start.kind != Token::Kind::name || !is_keyword(start.text))) {
    const Variable found = start.is("dual") && peek(1).is("(") ? dual() : variable(take());
    note(Kind::variable, start, found.index());
    evaluator_.push_variable(found);
  } else {
    fail_expecting("a number, a variable or '('");
  }
}

Variable Parser::dual() {
  if (level_ != Level::leader) fail(peek(), "only the leader may use dual()");
  expect("dual");
  expect("(");
  const Token& row = expect_name("a row");
  expect(")");
  try {
    return model_.dual(row.text);
  } catch (const Error& error) {
    const std::vector<std::string> names = names_of(model_.program().rows);
    if (std::ranges::count(names, row.text + "[1]") > 0) {
      fail(row, "this chain is several rows; name one, as in " + in_quotes(row.text + "[1]"));
    }
    fail(row, error.what() + (std::ranges::count(names, row.text) > 0 ? "" : suggestion(row.text, names)));
  }
}

}  // namespace biperp::io
