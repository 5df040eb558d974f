// This samples how a market responds to a uniform price of emissions, for the report's chart.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "app/markets/market.hpp"

namespace biperp::markets {

struct Sample {
  double level = 0;
  double objective = 0;
  double emissions = 0;
  bool meets_share = true;
  bool follows_jump = false;  ///< The response is discontinuous between the sample before and this one.
};

/// The market's outcome at a level of the levy, or nothing once it is time to stop.
using Responder = std::function<std::optional<MarketOutcome>(double level)>;

/// Samples the response to one price from 0 to `last`: evenly, then wherever the curves bend or move most.
/// A move that survives halving down to a ten-thousandth of the range is a jump. Moves of less than about a
/// hundredth of a curve's height may be missed.
std::vector<Sample> response_curve(const Responder& respond, double last, double renewable_share,
                                   const std::vector<double>& landmarks);

}  // namespace biperp::markets
