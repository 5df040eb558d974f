#include "verify/exact/numbers.hpp"

#include <algorithm>
#include <functional>

#include "biperp/error.hpp"
#include "io/evaluator.hpp"
#include "model/program.hpp"

namespace biperp::exact {
namespace {

using Kind = io::Operation::Kind;

bool is_constant(const Polynomial& polynomial) {
  return polynomial.terms.empty() && polynomial.products.empty();
}

void apply(const io::Operation& operation, io::Evaluator<Rational, int>& evaluator) {
  if (operation.kind == Kind::infinity) throw Error("'inf' is used within a finite number");
  if (operation.kind == Kind::number) return evaluator.push_number(from_decimal(operation.numeral));
  if (operation.kind == Kind::variable) return evaluator.push_variable(operation.column);
  evaluator.apply(operation.kind);
}

Polynomial merged(const io::WrittenPolynomial<Rational, int>& written) {
  Polynomial result{written.constant, {}, {}};
  for (const auto& [column, coefficient] : written.terms) add_to(result.terms, column, coefficient);
  for (const auto& [first, second, coefficient] : written.products) {
    add_to(result.products, std::pair(std::min(first, second), std::max(first, second)), coefficient);
  }
  return result;
}

class TranscriptReader {
 public:
  explicit TranscriptReader(const std::vector<io::Source>& sources) : sources_(sources) {}

  Polynomial value_of(const io::Formula& formula) const {
    if (formula.empty()) return {};
    io::Evaluator<Rational, int> evaluator(power);
    for (const io::Operation& operation : formula) {
      try {
        apply(operation, evaluator);
      } catch (const Error& error) {
        fail(operation, std::string("this cannot be read exactly: ") + error.what());
      }
    }
    return merged(evaluator.pop());
  }

  Polynomial linear_value_of(const io::Formula& formula) const {
    Polynomial value = value_of(formula);
    if (!value.products.empty()) fail(formula.front(), "this is linear only after rounding");
    return value;
  }

  Polynomial row_value_of(const io::Formula& formula, const Program& program, int level) const {
    Polynomial value = value_of(formula);
    for (const auto& product : value.products) {
      const auto [first, second] = product.first;
      if (level == kLeader || program.columns[first].is_integer() || program.columns[second].is_integer()) {
        continue;
      }
      fail(formula.front(), "a product of two continuous variables leaves this row only after rounding");
    }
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
  const TranscriptReader reader(texts.sources);
  Numbers numbers;
  transcript.bounds.resize(program.columns.size());
  for (int index = 0; index < count(program.columns); ++index) {
    const Column& column = program.columns[index];
    numbers.bounds.push_back(reader.range_of(transcript.bounds[index], column.lower, column.upper, 0));
  }
  for (int index = 0; index < count(program.rows); ++index) {
    const Row& row = program.rows[index];
    const bool is_free = std::isinf(row.lower) && std::isinf(row.upper);
    Polynomial body =
        is_free ? Polynomial() : reader.row_value_of(transcript.rows[index], program, row.level);
    numbers.row_ranges.push_back(
        reader.range_of(transcript.row_ranges[index], row.lower, row.upper, body.constant));
    numbers.rows.push_back(std::move(body.terms));
    numbers.row_products.push_back(std::move(body.products));
  }
  for (const io::Formula& function : transcript.functions) {
    numbers.functions.push_back(reader.linear_value_of(function));
  }
  for (int level = 0; level < program.levels(); ++level) {
    numbers.objectives.push_back(reader.value_of(transcript.objectives[level]));
  }
  return numbers;
}

}  // namespace biperp::exact
