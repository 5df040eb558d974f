// The exact check computes in these fractions, which have no limit on their length.
#pragma once

#define BOOST_MP_STANDALONE
#include <boost/multiprecision/cpp_int.hpp>
#include <map>
#include <optional>
#include <string_view>

namespace biperp::exact {

using Rational =
    boost::multiprecision::number<boost::multiprecision::cpp_rational_backend, boost::multiprecision::et_off>;

/// Coefficients by index, none of them zero.
using Terms = std::map<int, Rational>;

/// A side that is missing has no bound.
struct RationalInterval {
  std::optional<Rational> lower;
  std::optional<Rational> upper;

  bool is_below(const Rational& value) const { return upper && *upper < value; }
  bool is_above(const Rational& value) const { return lower && *lower > value; }
  bool is_point() const { return lower && lower == upper; }
};

/// Throws Error if the result would be too long to be of use.
Rational power(const Rational& base, const Rational& exponent);

/// The numeral is digits, with perhaps a minus, a point and an exponent.
Rational from_decimal(std::string_view numeral);

/// The shortest decimal that rounds to this number.
Rational shortest_decimal(double number);

/// The fraction in [lower, upper] that has the smallest denominator.
Rational simplest_between(const Rational& lower, const Rational& upper);

double to_double(const Rational& number);

template <typename Key>
void add_to(std::map<Key, Rational>& target, const Key& key, const Rational& value) {
  const auto place = target.try_emplace(key).first;
  place->second += value;
  if (place->second == 0) target.erase(place);
}

template <typename Key>
void add_to(std::map<Key, Rational>& target, const std::map<Key, Rational>& source, const Rational& factor) {
  for (const auto& [key, value] : source) add_to(target, key, factor * value);
}

}  // namespace biperp::exact
