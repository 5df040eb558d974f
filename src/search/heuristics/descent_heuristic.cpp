#include "search/heuristics/descent_heuristic.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "search/heuristics/piece_walker.hpp"

namespace biperp::search {
namespace {

/// On a sparse problem, the LPs of a walk to adjacent pieces cost less than the steps of a dense tableau.
constexpr double kEntriesPerNonzero = 10;
constexpr double kLargestTableau = 1e6;

/// The first call gets this many steps for each pair. Each later one gets twice as many, up to the limit.
constexpr int kFirstStepsPerPair = 4;
constexpr int kMostStepsPerPair = 256;
constexpr int kLongestDescentPerPair = 10;

/// In steps.
constexpr double kShortestPush = 4;
constexpr double kLongestPushPerPair = 1;

/// After so many pushes that lead to nothing better, the search goes on from a worse minimum.
constexpr int kFailuresBeforeLeaving = 15;

/// Its steps cost less than the pivots of an LP that is full of tangents.
constexpr int kStepsPerPivot = 8;

class Descent final : public Heuristic {
 public:
  explicit Descent(const Problem& problem)
      : problem_(problem), pushed_(problem.relaxation.column_count(), true) {
    // The columns with no pair decide the others, if there are any.
    for (const BilinearTerm& term : problem.products) pushed_[term.column] = false;
    std::vector<bool> unpaired = pushed_;
    for (const auto& [own, function] : problem.pairs) {
      if (variable_of(own.form) < count(unpaired)) unpaired[variable_of(own.form)] = false;
    }
    if (std::ranges::count(unpaired, true) > 0) pushed_ = std::move(unpaired);
  }

  std::string name() const override { return "descent"; }
  bool is_local_search() const override { return true; }
  std::int64_t pivots() const override { return steps_ / kStepsPerPivot; }

  std::optional<std::vector<Literal>> propose(const Point& /*relaxed*/, const Point& best,
                                              const LinearForms& /*forms*/) override {
    if (best.base.empty()) return std::nullopt;
    const int pairs = count(problem_.pairs);
    const std::int64_t last_step = steps_ + static_cast<std::int64_t>(steps_per_pair_) * pairs;
    steps_per_pair_ = std::min(2 * steps_per_pair_, kMostStepsPerPair);

    PieceWalker lowest(problem_, best.base);
    const double to_beat = lowest.objective() - tolerance::relative(tolerance::kZero, lowest.objective());
    steps_ += kStepsPerPivot + pairs + lowest.descend(kLongestDescentPerPair * pairs);
    PieceWalker current = lowest;
    for (int failures = 0; steps_ < last_step;) {
      PieceWalker trial = current;
      // The chance of a length falls as its cost rises, so each scale gets the same share of the work.
      const double length = std::min(kShortestPush / uniform(), kLongestPushPerPair * pairs + kShortestPush);
      steps_ += trial.push(random_costs(), static_cast<int>(length));
      steps_ += trial.descend(kLongestDescentPerPair * pairs);
      const double change = trial.objective() - current.objective();
      if (change > -tolerance::kZero && (++failures < kFailuresBeforeLeaving || change < tolerance::kZero)) {
        continue;
      }
      failures = 0;
      current = std::move(trial);
      if (current.objective() < lowest.objective() - tolerance::kZero) lowest = current;
    }
    return lowest.objective() < to_beat ? std::optional(lowest.piece()) : std::nullopt;
  }

 private:
  /// The same on every platform, unlike the library's distributions.
  double uniform() { return static_cast<double>(random_()) / std::minstd_rand::max(); }

  Eigen::VectorXd random_costs() {
    Eigen::VectorXd costs(count(pushed_));
    for (int column = 0; column < count(pushed_); ++column) {
      costs[column] = pushed_[column] ? 2 * uniform() - 1 : 0;
    }
    return costs;
  }

  const Problem& problem_;
  std::vector<bool> pushed_;  ///< By column.
  std::minstd_rand random_;
  int steps_per_pair_ = kFirstStepsPerPair;
  std::int64_t steps_ = 0;
};

bool is_small_and_dense(const Problem& problem) {
  double nonzeros = problem.relaxation.column_count();
  for (const SparseVector& row : problem.relaxation.rows) nonzeros += count(row);
  for (const BilinearTerm& term : problem.products) {
    nonzeros += count(term.first.terms) + count(term.second.terms);
  }
  return PieceWalker::size_for(problem) <= std::min(kLargestTableau, kEntriesPerNonzero * nonzeros);
}

bool has_products_in_rows(const Problem& problem) {
  std::vector<bool> is_product(problem.relaxation.column_count());
  for (const BilinearTerm& term : problem.products) {
    // Presolve makes a bound of a row with one entry.
    if (problem.relaxation.upper[term.column] < kInfinity ||
        problem.relaxation.lower[term.column] > (term.is_square ? 0 : -kInfinity)) {
      return true;
    }
    is_product[term.column] = true;
  }
  return std::ranges::any_of(problem.relaxation.rows, [&is_product](const SparseVector& row) {
    return std::ranges::any_of(row, [&is_product](const Entry& term) { return is_product[term.index]; });
  });
}

}  // namespace

std::unique_ptr<Heuristic> make_descent_heuristic(const Problem& problem) {
  const bool fits = !problem.pairs.empty() && !problem.products.empty() && problem.switches.empty() &&
                    problem.handlers.empty() && is_small_and_dense(problem);
  return fits && !has_products_in_rows(problem) ? std::make_unique<Descent>(problem) : nullptr;
}

}  // namespace biperp::search
