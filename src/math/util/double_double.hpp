// A DoubleDouble is a number of about 32 digits, held as the unevaluated sum of two doubles (Dekker, 1971).
#pragma once

#include <algorithm>
#include <cmath>

#include "math/util/tolerances.hpp"

namespace biperp {

class DoubleDouble {
 public:
  DoubleDouble(double value = 0) : high_(value) {}

  /// The nearest double.
  explicit operator double() const { return high_; }
  double magnitude() const { return std::abs(high_); }
  bool is_zero() const { return high_ == 0; }
  int sign() const { return static_cast<int>(high_ > 0) - static_cast<int>(high_ < 0); }

  DoubleDouble operator-() const { return {-high_, -low_}; }
  DoubleDouble& operator+=(const DoubleDouble& other) { return *this = *this + other; }
  DoubleDouble& operator-=(const DoubleDouble& other) { return *this = *this - other; }

  friend DoubleDouble operator+(const DoubleDouble& left, const DoubleDouble& right) {
    const DoubleDouble highs = exact_sum(left.high_, right.high_);
    const DoubleDouble lows = exact_sum(left.low_, right.low_);
    const DoubleDouble partial = normalized(highs.high_, highs.low_ + lows.high_);
    return normalized(partial.high_, partial.low_ + lows.low_);
  }

  friend DoubleDouble operator-(const DoubleDouble& left, const DoubleDouble& right) { return left + -right; }

  friend DoubleDouble operator*(const DoubleDouble& left, const DoubleDouble& right) {
    const double product = left.high_ * right.high_;
    const double error = std::fma(left.high_, right.high_, -product);
    return normalized(product, error + (left.high_ * right.low_ + left.low_ * right.high_));
  }

  friend DoubleDouble operator/(const DoubleDouble& left, const DoubleDouble& right) {
    const double quotient = left.high_ / right.high_;
    return normalized(quotient, (left - right * quotient).high_ / right.high_);
  }

 private:
  DoubleDouble(double high, double low) : high_(high), low_(low) {}

  static DoubleDouble exact_sum(double first, double second) {
    const double sum = first + second;
    const double share = sum - first;
    return {sum, (first - (sum - share)) + (second - share)};
  }

  /// Needs |high| >= |low|.
  static DoubleDouble normalized(double high, double low) {
    const double sum = high + low;
    return {sum, low - (sum - high)};
  }

  double high_;
  double low_ = 0;
};

/// A sum that remembers its largest term, beside which alone it may be called zero.
class PreciseSum {
 public:
  PreciseSum(const DoubleDouble& first = 0) : sum_(first), largest_(first.magnitude()) {}

  void add(const DoubleDouble& term) {
    sum_ += term;
    largest_ = std::max(largest_, term.magnitude());
  }

  /// Zero if the terms cancel to the rounding error of the largest.
  DoubleDouble value() const { return sum_.magnitude() <= tolerance::kRounding * largest_ ? 0 : sum_; }

 private:
  DoubleDouble sum_;
  double largest_;
};

}  // namespace biperp
