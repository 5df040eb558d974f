#include "solve/separators/monotone_cut.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "math/lcp/spectrum.hpp"
#include "solve/bound_tightener.hpp"
#include "solve/plugins.hpp"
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

class Builder {
 public:
  Builder(const TransformedProblem& transformed, BoundTightener* tightener)
      : old_(transformed),
        cut_{transformed, {}},
        tightener_(tightener),
        pairs_of_(transformed.program.pair_counts()) {}

  std::optional<MonotoneCut> build(const lcp::Spectrum& spectrum) {
    const std::vector<Pair>& pairs = old_.program.pairs;
    for (int index = 0; index < count(pairs); ++index) {
      if (!add_pair(pairs[index], old_.weights[index])) return std::nullopt;
    }
    if (count(partners_) + count(spectrum.deficits) > kMostTightened) tightener_ = nullptr;
    for (auto& [column, partner] : partners_) {
      if (!add_product(column, std::move(partner))) return std::nullopt;
    }
    for (const auto& [column, deficit] : spectrum.deficits) {
      const auto [lower, upper] = range_of({{column, 1}}, false);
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
  int add_column(std::array<double, 2> range, double share, std::function<double(const Values&)> definition) {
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
    // F is negative only at the upper bound, where (y - l)F = -(u - l) max(0, -F). Adding that back loses
    // nothing.
    const double width = column.upper - column.lower;
    if (has_lower && width > 0 && width <= kLargestBound && !pair.has_leeway()) {
      const int excess =
          add_column({0, kInfinity}, weight * width, [function = pair.function](const Values& values) {
            return std::max(0.0, -evaluate(function, values));
          });
      SparseVector terms = pair.function.terms;
      terms.push_back({excess, 1});
      cut_.transformed.program.rows.push_back({"", kLeader, terms, -constant, kInfinity});
    }
    return true;
  }

  /// An LP looks for each end that is infinite, or with `is_keen` for both.
  std::array<double, 2> range_of(const SparseVector& terms, bool is_keen) {
    std::array<double, 2> range{};
    for (const auto& [column, value] : terms) {
      range[0] += value * cut_.transformed.ranges[column][value > 0 ? 0 : 1];
      range[1] += value * cut_.transformed.ranges[column][value > 0 ? 1 : 0];
    }
    if (tightener_ == nullptr) return range;
    if (is_keen || std::isinf(range[0])) range[0] = std::max(range[0], tightener_->least(terms));
    if (is_keen || std::isinf(range[1])) range[1] = std::min(range[1], tightener_->greatest(terms));
    return range[0] <= range[1] ? range : std::array{-kInfinity, kInfinity};
  }

  /// Adds x * partner(y).
  bool add_product(int x, SparseVector partner) {
    compress(partner);
    if (partner.empty()) return true;
    const bool is_keen = count(partner) > 1;
    const auto own = cut_.transformed.ranges[x] = range_of({{x, 1}}, is_keen);
    const auto other = range_of(partner, is_keen);
    const auto is_corner = [&](int end) {
      return std::max(std::abs(own[end]), std::abs(other[end])) <= kLargestBound;
    };
    if (!is_corner(0) && !is_corner(1)) return false;

    const int factor = add_column(other, 0, [partner](const Values& values) { return dot(partner, values); });
    partner.push_back({factor, -1});
    cut_.transformed.program.rows.push_back({"", kLeader, partner, 0, 0});
    const double least = own[0] >= 0 && other[0] >= 0 ? 0 : -kInfinity;
    const int product = add_column({least, kInfinity}, 1,
                                   [x, factor](const Values& values) { return values[x] * values[factor]; });
    row_.products.push_back({product, x, factor});
    return true;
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
  BoundTightener* tightener_;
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
                                            double greatest_cost, const SolveContext& context,
                                            Statistics* statistics) {
  const lcp::Matrix matrix = transformed.weighted_matrix();
  // With no M the sum is only y'Nx, and bounds on its terms say less than bounds on the pairs.
  if (std::ranges::all_of(matrix, &SparseVector::empty)) return std::nullopt;
  if (std::ranges::max(transformed.weights) > kWidestWeights * std::ranges::min(transformed.weights)) {
    return std::nullopt;
  }
  const std::optional<lcp::Spectrum> spectrum = lcp::spectrum_of(matrix);
  if (!spectrum) return std::nullopt;
  BoundTightener tightener(transformed.bare_problem().relaxation, greatest_cost, context,
                           counter_in(statistics, StatisticsGroup::root, name_of(Technique::tightening)));
  return Builder(transformed, tightens ? &tightener : nullptr).build(*spectrum);
}

std::unique_ptr<search::Separator> make_monotone_separator(const PluginContext& plugin_context) {
  const std::optional<search::QuadraticRow>& row = plugin_context.transformed.quadratic_row;
  return row ? search::make_quadratic_separator(*row) : nullptr;
}

}  // namespace biperp
