// Evaluates the leader's choice in an LP's optimum, where followers are LPs (lp_followers/evaluation.hpp).
// Before there is any optimum, it takes a choice that meets the leader's own rows.
#include <algorithm>
#include <utility>

#include "search/search.hpp"
#include "solve/lp_followers/evaluation.hpp"

namespace biperp {
namespace {

constexpr int kEvaluationTurns = 10;

class Evaluation final : public search::Heuristic {
 public:
  Evaluation(const PluginContext& plugin_context, LinearFollower follower)
      : plugin_context_(plugin_context), evaluator_(plugin_context, std::move(follower)) {}

  std::string name() const override { return std::string(name_of(Technique::evaluation)); }
  std::int64_t pivots() const override { return evaluator_.pivots(); }
  bool needs_relaxation() const override { return false; }

  std::optional<std::vector<search::Literal>> propose(const search::Point& relaxed, const search::Point& best,
                                                      const search::LinearForms& /*forms*/) override {
    if (relaxed.base.empty()) {
      const std::optional<std::vector<double>> choice = any_choice();
      // With the choice fixed the piece's LP is all but solved. If that has no point, the choice may move.
      return choice ? evaluator_.any_piece(*choice, std::exchange(is_first_try_, false)) : std::nullopt;
    }
    const double to_beat = best.base.empty() ? kInfinity : plugin_context_.problem.objective(best.base);
    return evaluator_.best_piece(relaxed.base, kEvaluationTurns, to_beat);
  }

 private:
  /// It meets the rows that have no column with a pair, and their integers are whole.
  std::optional<std::vector<double>> any_choice() const {
    const Program& program = plugin_context_.transformed.program;
    const lp::LinearProgram& relaxation = plugin_context_.problem.relaxation;
    const std::vector<int> pairs_of = program.pair_counts();
    search::Problem own;
    for (int column = 0; column < count(pairs_of); ++column) {
      if (relaxation.lower[column] > relaxation.upper[column]) return std::nullopt;
      own.relaxation.add_column(relaxation.lower[column], relaxation.upper[column]);
    }
    for (const Row& row : program.rows) {
      const auto has_pair = [&pairs_of](const Entry& term) { return pairs_of[term.index] > 0; };
      if (std::ranges::none_of(row.terms, has_pair)) own.relaxation.add_row(row.terms, row.lower, row.upper);
    }
    own.steps = plugin_context_.problem.steps;
    search::SearchSettings settings;
    settings.confirms_points = false;
    constexpr int kMostNodes = 100;
    search::SearchResult found =
        search::Search(own, plugin_context_.context, settings).run({.node_limit = kMostNodes});
    if (found.point.base.empty()) return std::nullopt;
    return std::move(found.point.base);
  }

  PluginContext plugin_context_;
  Evaluator evaluator_;
  bool is_first_try_ = true;
};

}  // namespace

std::unique_ptr<search::Heuristic> make_evaluation_heuristic(const PluginContext& plugin_context) {
  if (plugin_context.problem.pairs.empty()) return nullptr;
  const LinearFollowerReader reader(plugin_context);
  if (reader.blocks().empty()) return nullptr;
  return std::make_unique<Evaluation>(plugin_context, reader.read(reader.blocks()));
}

}  // namespace biperp
