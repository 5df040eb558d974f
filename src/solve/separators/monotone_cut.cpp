#include "solve/separators/monotone_cut.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <utility>

#include "math/lcp/spectrum.hpp"
#include "solve/plugins.hpp"
#include "solve/range_finder.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

/// Each group of squares has a column and tangents of its own. More groups need fewer rounds of larger LPs.
constexpr int kMostDenseGroups = 4;
constexpr int kMostSparseGroups = 100;

/// Tightening costs up to two LPs for each column.
constexpr int kMostTightened = 500;

constexpr double kLargestBound = 1e4;

/// With pairs in units further apart, the LPs would take some terms of the sum for zero, and it would not
/// hold.
constexpr double kWidestWeights = 1e6;

using Values = std::vector<double>;
using Range = RangeFinder::Range;

/// x * partner(y), where x has no pair.
struct CrossTerm {
  int x;
  SparseVector partner;
  Range own{};
  Range other{};

  /// McCormick's inequalities need one.
  bool has_corner() const {
    return std::max(std::abs(own[0]), std::abs(other[0])) <= kLargestBound ||
           std::max(std::abs(own[1]), std::abs(other[1])) <= kLargestBound;
  }
};

class Builder {
 public:
  Builder(const TransformedProblem& transformed, RangeFinder& ranges)
      : old_(transformed),
        cut_{transformed, {}},
        ranges_(ranges),
        pairs_of_(transformed.program.pair_counts()) {}

  std::optional<MonotoneCut> build(const lcp::Spectrum& spectrum) {
    const std::vector<Pair>& pairs = old_.program.pairs;
    for (int index = 0; index < count(pairs); ++index) {
      if (!add_pair(pairs[index], old_.weights[index])) return std::nullopt;
    }
    if (count(partners_) + count(spectrum.deficits) > kMostTightened) ranges_.keep_to_bounds();
    if (!add_cross_terms()) return std::nullopt;
    for (const auto& [column, deficit] : spectrum.deficits) {
      const auto [lower, upper] = ranges_.range_of({{column, 1}}, false, 0);
      sum_.constant -= deficit * std::max(lower * lower, upper * upper);
    }
    if (!std::isfinite(sum_.constant)) return std::nullopt;
    add_squares(spectrum.factors);

    compress(sum_.terms);
    Program& program = cut_.transformed.program;
    const double room =
        tolerance::around(tolerance::kZero, std::max(largest_, largest_magnitude(sum_.terms)));
    program.rows.push_back({"", kLeader, sum_.terms, -kInfinity, room - sum_.constant});
    row_.variable = variable_of(row_form(program, RowIndex(count(program.rows) - 1)));
    cut_.transformed.quadratic_row = std::move(row_);
    return std::move(cut_);
  }

 private:
  int add_column(Range range, double share, std::function<double(const Values&)> definition) {
    cut_.definitions.push_back(std::move(definition));
    const int column = cut_.transformed.add_column(range[0], range[1]);
    sum_.terms.push_back({column, share});
    return column;
  }

  /// Adds weight * (y - anchor) * F, but for its part in y'My. That is at most zero for any anchor within y's
  /// bounds, whatever the leader adds to F in y's favour.
  bool add_pair(const Pair& pair, double weight) {
    const Column& column = old_.program.columns[pair.column];
    // The terms of a loose bound would drown the others.
    const bool has_lower = std::abs(column.lower) <= kLargestBound;
    const bool has_upper = std::abs(column.upper) <= kLargestBound;
    const double anchor = has_lower ? column.lower : (has_upper ? column.upper : 0);
    if (anchor < column.lower || anchor > column.upper) return false;
    const double constant = pair.function.constant + (has_lower ? pair.least_added : pair.most_added);
    if (std::isinf(constant) || (!has_lower && !has_upper && pair.has_leeway())) return false;

    sum_.terms.push_back({pair.column, weight * constant});
    sum_.constant -= weight * anchor * constant;
    largest_ = std::max(largest_, std::abs(weight * anchor * constant));
    if (anchor != 0) append(sum_.terms, pair.function.terms, -weight * anchor);
    for (const auto& [other, value] : pair.function.terms) {
      if (pairs_of_[other] == 0) partners_[other].push_back({pair.column, weight * value});
    }
    const double width = column.upper - column.lower;
    if (has_lower && width > 0 && width <= kLargestBound &&
        pair.most_added - pair.least_added <= kLargestBound * std::min(1.0, width)) {
      add_excess(pair, column, weight);
    }
    return true;
  }

  /// F is negative only at the upper bound, where (y - l)F = -(u - l) max(0, -F). Adding that back loses
  /// nothing. If the leader may add up to Δ more to F, then by McCormick's inequality for that amount
  /// times y, the same holds with  F + Δ (u - y) / (u - l)  inside the maximum.
  void add_excess(const Pair& pair, const Column& column, double weight) {
    const double width = column.upper - column.lower;
    const double rate = (pair.most_added - pair.least_added) / width;
    Affine function{pair.function.terms, pair.function.constant + pair.least_added + rate * column.upper};
    function.terms.push_back({pair.column, -rate});
    compress(function.terms);
    const int excess = add_column({0, kInfinity}, weight * width, [function](const Values& values) {
      return std::max(0.0, -evaluate(function, values));
    });
    function.terms.push_back({excess, 1});
    cut_.transformed.program.rows.push_back({"", kLeader, function.terms, -function.constant, kInfinity});
  }

  bool add_cross_terms() {
    std::vector<CrossTerm> terms;
    for (auto& [column, partner] : partners_) {
      compress(partner);
      if (!partner.empty()) terms.push_back({column, std::move(partner)});
    }
    std::atomic<bool> have_corners = true;
    ranges_.share_out(count(terms), [&](int index, int thread) {
      if (!have_corners) return;
      CrossTerm& term = terms[index];
      const bool is_keen = count(term.partner) > 1;
      term.own = ranges_.range_of({{term.x, 1}}, is_keen, thread);
      term.other = ranges_.range_of(term.partner, is_keen, thread);
      if (!term.has_corner()) have_corners = false;
    });
    if (!have_corners) return false;
    for (CrossTerm& term : terms) add_product(term.x, std::move(term.partner), term.own, term.other);
    return true;
  }

  void add_product(int x, SparseVector partner, Range own, Range other) {
    cut_.transformed.ranges[x] = own;
    const int factor = add_column(other, 0, [partner](const Values& values) { return dot(partner, values); });
    partner.push_back({factor, -1});
    cut_.transformed.program.rows.push_back({"", kLeader, partner, 0, 0});
    const double least = own[0] >= 0 && other[0] >= 0 ? 0 : -kInfinity;
    const int product = add_column({least, kInfinity}, 1,
                                   [x, factor](const Values& values) { return values[x] * values[factor]; });
    row_.products.push_back({product, x, factor});
  }

  /// The largest factors come first, and are dealt out in turn.
  void add_squares(const std::vector<SparseVector>& factors) {
    const bool are_sparse =
        std::ranges::all_of(factors, [](const SparseVector& factor) { return count(factor) == 1; });
    const int groups = std::min(count(factors), are_sparse ? kMostSparseGroups : kMostDenseGroups);
    for (int group = 0; group < groups; ++group) {
      search::QuadraticRow::Squares squares{};
      for (int index = group; index < count(factors); index += groups) {
        squares.factors.push_back(factors[index]);
      }
      squares.column =
          add_column({0, kInfinity}, 1, [squares](const Values& values) { return squares.value(values); });
      row_.squares.push_back(std::move(squares));
    }
  }

  const TransformedProblem& old_;
  MonotoneCut cut_;
  search::QuadraticRow row_;
  RangeFinder& ranges_;
  std::vector<int> pairs_of_;
  Affine sum_;                            ///< The row.
  double largest_ = 0;                    ///< Of the terms in its constant.
  std::map<int, SparseVector> partners_;  ///< By unpaired column: what it multiplies.
};

}  // namespace

std::vector<double> MonotoneCut::extended(std::vector<double> values) const {
  if (values.empty()) return values;
  for (const auto& definition : definitions) values.push_back(definition(values));
  return values;
}

std::optional<MonotoneCut> add_monotone_cut(const TransformedProblem& transformed, bool tightens,
                                            double greatest_cost, int threads, const SolveContext& context,
                                            Statistics* statistics) {
  const lcp::Matrix matrix = transformed.weighted_matrix();
  // With no M the sum is only y'Nx, and bounds on its terms say less than bounds on the pairs.
  if (std::ranges::all_of(matrix, &SparseVector::empty)) return std::nullopt;
  if (std::ranges::max(transformed.weights) > kWidestWeights * std::ranges::min(transformed.weights)) {
    return std::nullopt;
  }
  const std::optional<lcp::Spectrum> spectrum = lcp::spectrum_of(matrix);
  if (!spectrum) return std::nullopt;
  RangeFinder ranges(transformed, greatest_cost, threads, context,
                     counter_in(statistics, StatisticsGroup::root, name_of(Technique::tightening)));
  if (!tightens) ranges.keep_to_bounds();
  return Builder(transformed, ranges).build(*spectrum);
}

std::unique_ptr<search::Separator> make_monotone_separator(const PluginContext& plugin_context) {
  const std::optional<search::QuadraticRow>& row = plugin_context.transformed.quadratic_row;
  return row ? search::make_quadratic_separator(*row) : nullptr;
}

}  // namespace biperp
