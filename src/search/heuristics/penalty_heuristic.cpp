#include "search/heuristics/penalty_heuristic.hpp"

#include <algorithm>

namespace biperp::search {
namespace {

constexpr int kRounds = 100;

/// Scaled costs are near 1: at first the objective leads, and in the end the pairs do.
constexpr double kFirstPenalty = 0.1;
constexpr double kGrowth = 2;
constexpr double kLargestPenalty = 1e6;

class Penalty final : public Heuristic {
 public:
  Penalty(const Problem& problem, const SolveContext& context)
      : problem_(problem), lp_(problem.relaxation, context) {
    // Only a side that is a face of the relaxation has a linear distance. The dive decides the other pairs.
    const auto is_face = [&problem](const Literal& side) {
      return side.value ==
             (side.is_upper ? problem.relaxation.lower : problem.relaxation.upper)[variable_of(side.form)];
    };
    for (const std::array<Literal, 2>& pair : problem.pairs) {
      if (is_face(pair[0]) && is_face(pair[1])) pairs_.push_back(pair);
    }
  }

  std::string name() const override { return "penalty"; }
  std::int64_t pivots() const override { return lp_.pivots(); }

  std::optional<std::vector<Literal>> propose(const Point& relaxed, const Point& best,
                                              const LinearForms& forms) override {
    // LPs that the fast engine cannot solve cost far more than their pivots show.
    if (pairs_.empty() || lp_.handovers() > 0) return std::nullopt;
    // Without the products' cuts, its LPs hardly know the objective.
    if (!problem_.products.empty() && !best.base.empty()) return std::nullopt;
    std::vector<double> values = relaxed.base;
    std::vector<std::array<double, 2>> penalties(pairs_.size(), {kFirstPenalty, kFirstPenalty});
    std::vector<Literal> met;
    for (int round = 0; round < kRounds && lp_.handovers() == 0; ++round) {
      std::vector<double> cost = problem_.relaxation.cost;
      met.clear();
      for (int pair = 0; pair < count(pairs_); ++pair) {
        const auto distance = [&](int k) {
          return std::abs(values[variable_of(pairs_[pair][k].form)] - pairs_[pair][k].value);
        };
        const int nearer = penalties[pair][1] * distance(1) < penalties[pair][0] * distance(0) ? 1 : 0;
        const Literal& side = pairs_[pair][nearer];
        double& penalty = penalties[pair][nearer];
        if (distance(nearer) > tolerance::kZero) {
          penalty = std::min(kGrowth * penalty, kLargestPenalty);
        } else {
          met.push_back(side);
        }
        for (const auto& [column, value] : forms.terms(side.form)) {
          cost[column] -= penalty * side.side() * value;
        }
      }
      if (met.size() == pairs_.size()) break;
      lp_.set_cost(std::move(cost));
      if (lp_.solve(lp::ProofLevel::bound) != lp::LpStatus::optimal) break;
      values = lp_.values();
    }
    return met;
  }

 private:
  const Problem& problem_;
  lp::Solver lp_;
  std::vector<std::array<Literal, 2>> pairs_;
};

}  // namespace

std::unique_ptr<Heuristic> make_penalty_heuristic(const Problem& problem, const SolveContext& context) {
  if (problem.pairs.empty()) return nullptr;
  return std::make_unique<Penalty>(problem, context);
}

}  // namespace biperp::search
