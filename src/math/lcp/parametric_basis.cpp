#include "math/lcp/parametric_basis.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>

#include "math/util/tolerances.hpp"
#include "math/util/work.hpp"

namespace biperp::lcp {
namespace {

constexpr int kLargestMovingCore = 4000;
/// For each variable. It includes the passes over the slacks that go with a pivot.
constexpr double kExchangeWork = 10;
constexpr double kChecksumError = 1e-12;
/// The steps of iterative refinement that the values get before they are computed afresh.
constexpr int kValueRefinements = 3;

/// Each parameter's rate is tested too, so that the values are right around the place as well.
ParametricValue reach_of(const ParametricValue& place) {
  return {1, 1 + std::abs(place[1]), 1 + std::abs(place[2]), std::abs(place[3])};
}

}  // namespace

ParametricBasis::ParametricBasis(const ParametricLcp& problem, const lp::Kernels& kernels, const Stop& stop,
                                 const Pattern& pattern)
    : problem_(problem),
      kernels_(kernels),
      stop_(stop),
      inverse_(matrix_, kernels),
      certificate_(problem, matrix_, kernels),
      checksum_(problem.size()) {
  std::minstd_rand random;
  matrix_.set_columns(size());
  for (int row = 0; row < count(problem.rows); ++row) {
    matrix_.append_row(problem.rows[row]);
    const double weight = std::uniform_real_distribution(1.0, 2.0)(random) * (random() % 2 == 0 ? 1 : -1);
    for (const auto& [column, value] : problem.rows[row]) checksum_[column] += weight * value;
    checksum_.push_back(-weight);
    checksum_offset_ = add_multiple(checksum_offset_, weight, problem.offsets[row]);
  }
  rebuild(pattern);
}

void ParametricBasis::rebuild(const Pattern& pattern) {
  inverse_.clear();
  known_column_ = -1;
  basic_.clear();
  positions_.assign(size(), -1);
  values_.assign(size(), ParametricValue{});
  for (int i = 0; i < size(); ++i) {
    if (pattern[i] != State::between) {
      values_[i][0] = (pattern[i] == State::at_lower ? problem_.lower : problem_.upper)[i];
    }
  }
  for (int row = 0; row < count(problem_.rows); ++row) {
    inverse_.append_row();
    basic_.push_back(size() + row);
    positions_.push_back(row);
    ParametricValue value = problem_.offsets[row];
    for (const auto& [column, entry] : problem_.rows[row]) value[0] += entry * values_[column][0];
    values_.push_back(value);
  }
  std::vector<int> all(size());
  std::iota(all.begin(), all.end(), 0);
  adopt(pattern, all);
  exchanges_ = 0;
}

const lp::AlignedVector& ParametricBasis::column(int variable) {
  if (variable == known_column_) return column_;
  known_column_ = variable;
  const double one = 1;
  column_.assign(lp::padded(count(basic_)), 0.0);
  kernels_.add_blocks(column_.data(), &matrix_.column(0), &variable, &one, 1);
  inverse_.multiply(column_);
  return column_;
}

void ParametricBasis::take_step(int variable, const ParametricValue& step) {
  const lp::AlignedVector& entries = column(variable);
  for (int position = 0; position < count(basic_); ++position) {
    if (std::abs(entries[position]) <= tolerance::kNegligible) continue;
    ParametricValue& value = values_[basic_[position]];
    value = add_multiple(value, entries[position], step);
  }
  values_[variable] = add_multiple(values_[variable], 1, step);
}

void ParametricBasis::move(int variable, double target) {
  if (values_[variable][0] == target) return;
  take_step(variable, {target - values_[variable][0]});
  values_[variable] = {target};
}

void ParametricBasis::exchange(int leaving, double target, int entering) {
  stop_.throw_if_due();
  const int position = positions_[leaving];
  const double pivot = column(entering)[position];
  if (!(std::abs(pivot) > tolerance::kFeasible) || inverse_.size() > kLargestMovingCore) throw Breakdown();
  WorkMeter::add(kExchangeWork * count(values_) + 0.25 * inverse_.size() * inverse_.size());
  take_step(entering, add_multiple({target / pivot}, -1 / pivot, values_[leaving]));
  values_[leaving] = {target};

  inverse_.promote(position, leaving, problem_.rows[position], positions_);
  const int place = inverse_.replace(position, entering, column_);
  basic_[position] = basic_[place];
  positions_[basic_[position]] = position;
  basic_[place] = entering;
  positions_[entering] = place;
  positions_[leaving] = -1;
  known_column_ = -1;
  ++exchanges_;
}

void ParametricBasis::adopt(const Pattern& pattern, std::span<const int> pairs) {
  const auto bound_of = [&](int i) {
    return (pattern[i] == State::at_lower ? problem_.lower : problem_.upper)[i];
  };
  std::vector<Entry> leavers;
  std::vector<int> joiners;
  for (const int i : pairs) {
    const bool is_between = pattern[i] == State::between;
    if (is_between != is_basic(i)) {
      leavers.push_back(is_between ? Entry{size() + i, 0} : Entry{i, bound_of(i)});
      joiners.push_back(is_between ? i : size() + i);
    } else if (!is_between) {
      move(i, bound_of(i));
    }
  }
  for (const int entering : joiners) {
    const lp::AlignedVector& entries = column(entering);
    const auto pivot = [&](const Entry& leaver) { return std::abs(entries[positions_[leaver.index]]); };
    std::swap(*std::ranges::max_element(leavers, {}, pivot), leavers.back());
    exchange(leavers.back().index, leavers.back().value, entering);
    leavers.pop_back();
  }
}

ParametricBasis::Checksum ParametricBasis::checksum_at(const ParametricValue& place) const {
  ParametricValue sum = checksum_offset_;
  ParametricValue sizes{};
  for (int variable = 0; variable < count(values_); ++variable) {
#pragma GCC unroll 4
    for (int k = 0; k < count(sum); ++k) {
      sum[k] += checksum_[variable] * values_[variable][k];
      sizes[k] += std::abs(checksum_[variable] * values_[variable][k]);
    }
  }
  return {terms_at(sum, reach_of(place)), size_at(sizes, reach_of(place))};
}

bool ParametricBasis::is_accurate(const ParametricValue& place) const {
  const Checksum sum = checksum_at(place);
  return sum.error <= kChecksumError * sum.terms;
}

void ParametricBasis::keep_accurate(const Pattern& pattern, const ParametricValue& place) {
  if (exchanges_ == 0 || is_accurate(place)) return;
  rebuild(pattern);
  if (!is_accurate(place)) throw Breakdown();
}

// Any values may be tried, so what looks like rounding error is removed without proof.
bool ParametricBasis::refine(int coefficient) {
  for (int round = 0; round < kValueRefinements; ++round) {
    if (certificate_.holds(values_, coefficient)) return true;
    lp::AlignedVector correction = certificate_.residuals();
    inverse_.multiply(correction);
    const double noise = tolerance::kBackward * largest_magnitude(correction);
    for (int position = 0; position < count(basic_); ++position) {
      double& value = values_[basic_[position]][coefficient];
      const double corrected = value + correction[position];
      value =
          std::abs(corrected) > std::max(noise, tolerance::kRefinedAway * std::abs(value)) ? corrected : 0;
    }
  }
  return certificate_.holds(values_, coefficient);
}

void ParametricBasis::certify(const Pattern& pattern, const ParametricValue& place) {
  // The weights are random and at least 1, so no row's residual is much larger than the sum's.
  const Checksum sum = checksum_at(place);
  const double largest_residual = sum.error + std::numeric_limits<double>::epsilon() * sum.terms;
  if (certificate_.tolerates(largest_residual, values_, reach_of(place))) return;
  const auto all_hold = [this] { return refine(0) && refine(1) && refine(2); };
  if (all_hold()) return;
  rebuild(pattern);
  if (!all_hold()) throw Breakdown();
}

SparseVector ParametricBasis::certified_column(int variable) {
  const lp::AlignedVector& entries = column(variable);
  SparseVector rates;
  for (int position = 0; position < count(basic_); ++position) {
    if (basic_[position] < size() && entries[position] != 0) {
      rates.push_back({basic_[position], entries[position]});
    }
  }
  if (variable < size()) rates.push_back({variable, 1});
  const double noise = tolerance::kCancellation * largest_magnitude(rates);
  std::erase_if(rates, [noise](const Entry& rate) { return std::abs(rate.value) <= noise; });
  rates = certificate_.completed(std::move(rates), variable, positions_);
  std::erase_if(rates, [variable](const Entry& rate) { return rate.index == variable; });
  return rates;
}

}  // namespace biperp::lcp
