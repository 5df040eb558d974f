// The policy handler uses this to solve a follower's own problem, with a search of its own.
#pragma once

#include <vector>

#include "math/lp/solver.hpp"
#include "model/subproblem.hpp"
#include "search/search.hpp"
#include "solve/handlers/follower_cost.hpp"

namespace biperp {

/// Solves one part of the follower globally, for given parameters. Values are by the subproblem's columns,
/// and points by the variables of problem(). Every solve throws Stopped.
class FollowerSolver {
 public:
  /// The subproblem is scaled. The cost and the context must outlive it.
  FollowerSolver(const Subproblem& subproblem, const FollowerCost& cost, const SolveContext& context);

  /// With the parameters as columns, and no costs.
  const search::Problem& problem() const { return problem_; }

  /// A response must cost less than this to count as better than the values' own.
  double to_beat(const std::vector<double>& values, bool are_precise = false) const;

  /// The best response at the values' parameters. The status may be `infeasible` if none is below the
  /// ceiling.
  search::SearchResult best_response(const std::vector<double>& values, double ceiling) const;

  struct Lasting {
    enum class Kind { found, none, unsure };

    Kind kind = Kind::none;
    search::Point response;
    double t = 0;  ///< One at which the response's piece wins.
  };

  /// Looks for a piece that beats  base + t * direction  for all small t > 0, or for all large t. The
  /// direction must change no price.
  Lasting lasting_response(const std::vector<double>& costs, const std::vector<double>& base,
                           const std::vector<double>& direction, bool for_small_t) const;

 private:
  search::Problem problem_with(std::vector<double> costs) const;
  search::Problem problem_in_t(const std::vector<double>& costs, const std::vector<double>& base,
                               const std::vector<double>& direction, bool for_small_t) const;
  search::SearchResult run(search::Search& search, const search::RunOptions& options = {}) const;

  int own_columns_;
  const FollowerCost& cost_;
  const SolveContext& context_;
  search::Problem problem_;
};

}  // namespace biperp
