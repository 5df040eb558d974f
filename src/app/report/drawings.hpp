// These functions draw a market, as HTML. Each returns nothing if the study has nothing to draw.
#pragma once

#include <string>

#include "app/markets/study.hpp"

namespace biperp::report {

/// The routes that carry anything, with and without regulation, side by side.
std::string network_drawing(const markets::Study& study);

/// A bar for each firm that runs with or without regulation.
std::string firms_drawing(const markets::Study& study);

/// The regulator's objective and the emissions, against the one price.
std::string response_drawing(const markets::Study& study);

}  // namespace biperp::report
