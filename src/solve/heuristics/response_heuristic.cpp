// Keeps the columns without a pair where an LP put them, solves the pairs by pivoting, and proposes
// the piece on which that solution lies.
#include "math/lcp/guess.hpp"
#include "solve/plugins.hpp"
#include "solve/relaxation.hpp"

namespace biperp {
namespace {

class Response final : public search::Heuristic {
 public:
  Response(const Program& program, const SolveContext& context)
      : program_(program), context_(context), places_(program.columns.size(), -1) {
    for (PairIndex pair; pair < program.pairs.end_index(); ++pair) {
      const int column = program.pairs[pair].column;
      if (places_[column] >= 0 || program.columns[column].lower == program.columns[column].upper) continue;
      places_[column] = count(pairs_);
      pairs_.push_back(pair);
    }
  }

  std::string name() const override { return "response"; }

  /// Solving the pairs takes about one for each pair.
  std::int64_t pivots() const override { return proposals_ * count(pairs_); }

  std::optional<std::vector<search::Literal>> propose(const search::Point& relaxed,
                                                      const search::Point& /*best*/,
                                                      const search::LinearForms& /*forms*/) override {
    ++proposals_;
    const std::optional<lcp::Pattern> pattern = lcp::guess_pattern(problem_at(relaxed.base), context_);
    if (!pattern) return std::nullopt;
    std::vector<search::Literal> literals;
    for (int k = 0; k < count(pairs_); ++k) add_state(program_, pairs_[k], (*pattern)[k], literals);
    return literals;
  }

 private:
  lcp::Lcp problem_at(const std::vector<double>& values) const {
    lcp::Lcp problem;
    for (const PairIndex index : pairs_) {
      const Pair& pair = program_.pairs[index];
      Affine& function = problem.functions.emplace_back(
          Affine{{}, pair.function.constant + leeway_at(program_, pair, values)});
      for (const auto& [column, value] : pair.function.terms) {
        if (places_[column] >= 0) {
          function.terms.push_back({places_[column], value});
        } else {
          function.constant += value * values[column];
        }
      }
      problem.lower.push_back(program_.columns[pair.column].lower);
      problem.upper.push_back(program_.columns[pair.column].upper);
    }
    return problem;
  }

  const Program& program_;
  const SolveContext& context_;
  std::int64_t proposals_ = 0;
  std::vector<PairIndex> pairs_;  ///< One for each column that has any.
  std::vector<int> places_;       ///< By column, in pairs_.
};

}  // namespace

std::unique_ptr<search::Heuristic> make_response_heuristic(const PluginContext& plugin_context) {
  if (plugin_context.problem.pairs.empty()) return nullptr;
  return std::make_unique<Response>(plugin_context.transformed.program, plugin_context.context);
}

}  // namespace biperp
