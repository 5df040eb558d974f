#include "verify/exact/rational.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "biperp/error.hpp"

namespace biperp::exact {
namespace {

using Integer = boost::multiprecision::cpp_int;

constexpr int kMostBits = 100'000;

[[noreturn]] void fail_as_too_long() {
  throw Error(fmt::format("a number would take more than {} bits", kMostBits));
}

Rational within_limit(Rational number) {
  if (msb(std::max<Integer>(abs(numerator(number)), denominator(number))) >= kMostBits) fail_as_too_long();
  return number;
}

}  // namespace

Rational power(const Rational& base, const Rational& exponent) {
  if (denominator(exponent) != 1) throw Error("a power with a fractional exponent may be irrational");
  if (base == 0 && exponent < 0) throw Error("division by zero");
  const Integer top = numerator(base);
  const Integer bottom = denominator(base);
  // A lower bound on the result's length spares the work on a vast one.
  if (abs(exponent) * msb(std::max<Integer>({abs(top), bottom, 2})) > kMostBits) fail_as_too_long();
  const auto times = numerator(abs(exponent)).convert_to<unsigned>();
  const Rational result = Rational(Integer(pow(top, times))) / Rational(Integer(pow(bottom, times)));
  return within_limit(exponent < 0 ? 1 / result : result);
}

Rational from_decimal(std::string_view numeral) {
  if (numeral.size() > kMostBits / 3) fail_as_too_long();
  const std::size_t split = std::min(numeral.find_first_of("eE"), numeral.size());
  const auto whole = [](std::string_view digits) {
    Integer number = 0;
    for (const char digit : digits) {
      if (digit >= '0' && digit <= '9') number = 10 * number + (digit - '0');
    }
    return Rational(digits.find_first_not_of("+.0123456789") == std::string_view::npos ? number : -number);
  };
  const Rational mantissa = within_limit(whole(numeral.substr(0, split)));
  const std::size_t places = split - std::min(numeral.find('.'), split - 1) - 1;
  if (mantissa == 0) return 0;
  return mantissa * power(10, whole(numeral.substr(std::min(split + 1, numeral.size()))) - places);
}

Rational shortest_decimal(double number) { return from_decimal(fmt::format("{}", number)); }

// The two ends share the first terms of their continued fractions.
Rational simplest_between(const Rational& lower, const Rational& upper) {
  if (upper < 0) return -simplest_between(-upper, -lower);
  if (lower <= 0) return 0;
  if (denominator(lower) == 1) return lower;
  const Rational whole(Integer(numerator(lower) / denominator(lower)));
  if (whole + 1 <= upper) return whole + 1;
  return whole + 1 / simplest_between(1 / (upper - whole), 1 / (lower - whole));
}

double to_double(const Rational& number) { return number.convert_to<double>(); }

}  // namespace biperp::exact
