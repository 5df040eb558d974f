// The manual's example of a separator, and of its test. It is whole, but is not listed in kSeparators.
#include <cmath>

#include "search/search.hpp"
#include "solve/plugins.hpp"
#include "support/models.hpp"

namespace biperp {
namespace {

/// A pair is a clause of two literals. Let a point be d₁ and d₂ short of meeting them, and let those be at
/// most D₁ and D₂ in the node. One of the two is at most 0, so  d₁/D₁ + d₂/D₂ <= 1.
class PairHullSeparator final : public search::Separator {
 public:
  explicit PairHullSeparator(const search::Problem& problem) : problem_(problem) {}

  std::string name() const override { return "pair-hull"; }

  void separate(const search::Point& point, const search::Domain& node,
                std::vector<search::Cut>& cuts) const override {
    if (point.kind != search::Point::Kind::exact) return;
    for (const auto& pair : problem_.pairs) {
      if (count(cuts) == kMostCuts) return;
      std::optional<search::Cut> cut = hull_of(pair, node);
      if (cut && dot(cut->terms, point.base) < cut->lower - kLeastViolation) cuts.push_back(std::move(*cut));
    }
  }

 private:
  /// The budget of a call is one pass over the pairs, and this many cuts.
  static constexpr int kMostCuts = 8;
  static constexpr double kLeastViolation = 1e-3;

  /// A wider or narrower range would cost the LP too many digits.
  static constexpr double kWidestRange = 1e4;

  /// The cut rests on the node's bounds, so it is not global.
  static std::optional<search::Cut> hull_of(const std::array<search::Literal, 2>& pair,
                                            const search::Domain& node) {
    const lp::LinearProgram& bounds = node.lp().problem();
    SparseVector terms;
    double lower = -1;
    double size = 1;
    for (const search::Literal& literal : pair) {
      const SparseVector form = scaled(node.forms().terms(literal.form), literal.side());
      double range = literal.side() * literal.value;
      double range_size = std::abs(range);
      for (const auto& [column, value] : form) {
        const double least = value * (value > 0 ? bounds.lower : bounds.upper)[column];
        range -= least;
        range_size += std::abs(least);
      }
      if (range > kWidestRange || range < 1 / kWidestRange) return std::nullopt;
      append(terms, form, 1 / range);
      lower += literal.side() * literal.value / range;
      size += range_size / range;
    }
    return search::make_cut(std::move(terms), lower, size);
  }

  const search::Problem& problem_;
};

std::unique_ptr<search::Separator> make_pair_hull_separator(const PluginContext& plugin_context) {
  if (plugin_context.problem.pairs.empty()) return nullptr;
  return std::make_unique<PairHullSeparator>(plugin_context.problem);
}

}  // namespace

namespace testing {

TEST(ExampleSeparator, FindsCutsAndChangesNoAnswer) {
  const SolveContext context;
  Statistics statistics;
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(30) && !HasFailure(); ++seed) {
      const Model model = build(generate(family, seed), {.loose_bound = 20});
      SCOPED_TRACE(text_of(model));
      const TransformedProblem transformed = transform(reformulate(model.program(), context), {});
      const auto problem = make_search_problem(transformed, {}, context);
      const search::SearchResult plain = search::Search(*problem, context, {}).run();

      auto separator = make_pair_hull_separator({transformed, *problem, context});
      if (!separator) continue;
      problem->separators.push_back(std::move(separator));
      search::SearchSettings settings;
      settings.statistics = &statistics;
      const search::SearchResult result = search::Search(*problem, context, settings).run();
      EXPECT_EQ(result.status, plain.status);
      if (plain.status != Status::optimal) continue;
      EXPECT_NEAR(result.value, plain.value, tolerance::relative(1e-5, plain.value));
    }
  }
  EXPECT_GT(statistics.counter(StatisticsGroup::separator, "pair-hull").successes, 0);
}

}  // namespace testing
}  // namespace biperp
