#include "verify/exact/numbers.hpp"

#include <algorithm>
#include <functional>

#include "biperp/error.hpp"
#include "io/transcript.hpp"
#include "model/program.hpp"

namespace biperp::exact {
namespace {

using Kind = io::Operation::Kind;

void add(Polynomial& target, const Polynomial& source, const Rational& factor) {
  target.constant += factor * source.constant;
  add_to(target.terms, source.terms, factor);
  add_to(target.products, source.products, factor);
}

/// The reader has seen to it that the degree stays within two, but for terms that only rounding cancelled.
Polynomial times(const Polynomial& left, const Polynomial& right) {
  const auto degree = [](const Polynomial& it) {
    return it.products.empty() ? std::min(1, count(it.terms)) : 2;
  };
  if (degree(left) + degree(right) > 2) throw Error("a product may have two variables at most");
  Polynomial product;
  add(product, left, right.constant);
  add(product, right, left.constant);
  product.constant = left.constant * right.constant;
  for (const auto& [first, one] : left.terms) {
    for (const auto& [second, other] : right.terms) {
      add_to(product.products, std::pair(std::min(first, second), std::max(first, second)), one * other);
    }
  }
  return product;
}

bool is_constant(const Polynomial& polynomial) {
  return polynomial.terms.empty() && polynomial.products.empty();
}

Polynomial combined(Kind kind, Polynomial left, const Polynomial& right) {
  if (kind == Kind::add || kind == Kind::subtract) {
    add(left, right, kind == Kind::add ? 1 : -1);
    return left;
  }
  if (kind == Kind::multiply) return times(left, right);
  if (!is_constant(right)) throw Error("a divisor or an exponent is constant only after rounding");
  if (kind == Kind::divide) return times(left, {power(right.constant, -1), {}, {}});
  if (is_constant(left)) return {power(left.constant, right.constant), {}, {}};
  if (right.constant == 1) return left;
  if (right.constant == 2) return times(left, left);
  throw Error("a variable's exponent must be exactly 1 or 2");
}

void apply(const io::Operation& operation, std::vector<Polynomial>& stack) {
  if (operation.kind == Kind::infinity) throw Error("'inf' is used within a finite number");
  if (operation.kind == Kind::number) return stack.push_back({from_decimal(operation.numeral), {}, {}});
  if (operation.kind == Kind::variable) return stack.push_back({0, {{operation.column, 1}}, {}});
  const Polynomial right = std::move(stack.back());
  stack.pop_back();
  if (operation.kind == Kind::negate) return add(stack.emplace_back(), right, -1);
  stack.back() = combined(operation.kind, std::move(stack.back()), right);
}

class Evaluator {
 public:
  explicit Evaluator(const std::vector<io::Source>& sources) : sources_(sources) {}

  Polynomial value_of(const io::Formula& formula) const {
    std::vector<Polynomial> stack(1);
    for (const io::Operation& operation : formula) {
      try {
        apply(operation, stack);
      } catch (const Error& error) {
        fail(operation, std::string("this cannot be read exactly: ") + error.what());
      }
    }
    return std::move(stack.back());
  }

  Polynomial linear_value_of(const io::Formula& formula) const {
    Polynomial value = value_of(formula);
    if (!value.products.empty()) fail(formula.front(), "this is linear only after rounding");
    return value;
  }

  RationalInterval range_of(const io::Transcript::Sides& range, double lower, double upper,
                            const Rational& shift) const {
    const auto side = [&](const io::Formula& formula, double rounded) -> std::optional<Rational> {
      if (std::isinf(rounded)) return std::nullopt;
      const Polynomial value = value_of(formula);
      if (!is_constant(value)) fail(formula.front(), "this is constant only after rounding");
      return value.constant - shift;
    };
    return {side(range.lower, lower), side(range.upper, upper)};
  }

 private:
  [[noreturn]] void fail(const io::Operation& operation, const std::string& cause) const {
    for (const io::Source& source : sources_) {
      const std::string_view text = source.text();
      const char* const place = operation.place.data();
      if (std::less_equal()(text.data(), place) && std::less()(place, text.data() + text.size())) {
        source.fail(operation.place, cause);
      }
    }
    const io::Source& source = sources_.front();
    const std::size_t offset = source.text().find(operation.numeral);
    if (operation.numeral.empty() || offset == std::string_view::npos) source.fail(cause);
    source.fail(source.text().substr(offset), cause);
  }

  const std::vector<io::Source>& sources_;
};

}  // namespace

Numbers numbers_of(const io::ModelTexts& texts) {
  io::Transcript transcript;
  const Model model = texts.transcribe(transcript);
  const Program& program = model.program();
  const Evaluator evaluator(texts.sources);
  Numbers numbers;
  transcript.bounds.resize(program.columns.size());
  for (int index = 0; index < count(program.columns); ++index) {
    const Column& column = program.columns[index];
    numbers.bounds.push_back(evaluator.range_of(transcript.bounds[index], column.lower, column.upper, 0));
  }
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = program.rows[index];
    const bool is_free = std::isinf(row.lower) && std::isinf(row.upper);
    Polynomial body = is_free ? Polynomial() : evaluator.linear_value_of(transcript.rows[index]);
    numbers.row_ranges.push_back(
        evaluator.range_of(transcript.row_ranges[index], row.lower, row.upper, body.constant));
    numbers.rows.push_back(std::move(body.terms));
  }
  for (const io::Formula& function : transcript.functions) {
    numbers.functions.push_back(evaluator.linear_value_of(function));
  }
  for (int level = 0; level < program.levels(); ++level) {
    numbers.objectives.push_back(evaluator.value_of(transcript.objectives[level]));
  }
  return numbers;
}

}  // namespace biperp::exact
