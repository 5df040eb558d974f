// A study solves a regulated market, and compares it with the same market without regulation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/api/solve_with.hpp"
#include "app/markets/market.hpp"
#include "app/markets/response_curve.hpp"
#include "biperp/model.hpp"
#include "biperp/options.hpp"
#include "biperp/result.hpp"

namespace biperp::markets {

/// The answer to a regulator's question.
struct Study {
  Market market;
  Regulation regulation;
  Model model;
  Result result;

  std::optional<MarketOutcome> regulated;
  std::optional<MarketOutcome> unregulated;  ///< With no levies, and no renewable share to meet.

  /// Whether the levies that keep an activity out are a little above break-even, to settle a tie.
  bool has_clearance = false;

  /// With `not_attained`: the levies that must stay beside these levels, and not on them.
  SparseVector thresholds;

  /// With `infeasible`: the most that the regulation can achieve.
  std::optional<double> highest_share;

  std::vector<Sample> curve;
};

/// Finds the best levies, and the market without any. With `traces_curve` and the uniform policy, also the
/// response to other prices. What the time limit leaves no room for stays empty.
Study run_study(Market market, const Regulation& regulation, const Options& options, bool traces_curve,
                const Adjustment& adjust = {});

}  // namespace biperp::markets
