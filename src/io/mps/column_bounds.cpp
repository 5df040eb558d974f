#include "io/mps/column_bounds.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text/words.hpp"

namespace biperp::io {

double read_mps_bound(const Source& source, std::string_view word) {
  const double value = source.number(word, true);
  return std::abs(value) >= kNoBound ? std::copysign(kInfinity, value) : value;
}

bool ColumnBounds::needs_number(const Source& source, std::string_view type) {
  if (is_one_of(lowercase(type), {"up", "lo", "fx", "li", "ui"})) return true;
  if (is_one_of(lowercase(type), {"fr", "mi", "pl", "bv", "sc", "si"})) return false;
  source.fail(type, "unknown type of bound");
}

void ColumnBounds::add(const Line& line, const Source& source, WarningList& warnings) {
  const auto is = [type = lowercase(line.type)](std::initializer_list<std::string_view> types) {
    return is_one_of(type, types);
  };
  const auto set = [&](Side& side, double value, std::string_view numeral) {
    const bool is_tighter = &side == &lower_ ? value > side.value : value < side.value;
    if (side.is_given && value != side.value && !(side.is_implied && is_tighter)) {
      source.fail(line.type,
                  fmt::format("{} already has the {} bound {}, and readers differ on which one holds",
                              in_quotes(line.column), &side == &lower_ ? "lower" : "upper", side.value));
    }
    side = {value, numeral, true, std::isinf(value) || is({"bv"})};
  };
  const double value = line.number.empty() ? kInfinity : read_mps_bound(source, line.number);
  if (is({"lo", "li", "fx"})) set(lower_, value, line.number);
  if (is({"up", "ui", "fx"})) set(upper_, value, line.number);
  if (is({"fr", "mi"})) set(lower_, -kInfinity, "0");
  if (is({"fr", "pl"})) set(upper_, kInfinity, "0");
  if (is({"sc", "si"})) set(upper_, value == 0 ? kInfinity : value, line.number);
  if (is({"bv"})) {
    set(lower_, 0, "0");
    set(upper_, 1, "1");
  }
  // Some writers fill the field with a number that means nothing.
  const bool is_filler = value == 0 || std::isinf(value) || (is({"bv"}) && value == 1);
  if (is({"fr", "mi", "pl", "bv"}) && !is_filler) {
    warnings.add(line.number, "is ignored, since the bounds FR, MI, PL and BV take no number");
  }
  is_integer_ |= is({"li", "ui", "bv", "si"});
  is_semicontinuous_ |= is({"sc", "si"});
  last_ = line;
}

void ColumnBounds::finish(Column& column, const Source& source, WarningList& warnings) {
  // By the common convention, a marked integer with no bounds is binary.
  if (column.is_integer() && last_.type.empty()) upper_ = {1, "1"};
  if (upper_.value < 0 && !lower_.is_given && !is_semicontinuous_) {
    lower_.value = -kInfinity;
    warnings.add(last_.column,
                 "has a negative upper bound and no lower bound, so its lower bound is -inf and not 0");
  }
  if (is_integer_) column.step = 1;
  column.lower = lower_.value;
  column.upper = upper_.value;
  if (column.lower > column.upper || column.lower == kInfinity || column.upper == -kInfinity) {
    source.fail(last_.type, fmt::format("no number meets the bounds [{}, {}]", column.lower, column.upper));
  }
}

Transcript::Sides ColumnBounds::written() const {
  return {numeral_at(lower_.numeral), numeral_at(upper_.numeral)};
}

}  // namespace biperp::io
