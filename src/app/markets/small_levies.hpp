// Many levies can lead to one equilibrium, and a regulator wants the lowest. The caller must check the
// result.
#pragma once

#include "app/markets/market.hpp"

namespace biperp::markets {

/// The same quantities, with each levy as low as it can be while they stay an equilibrium.
///
/// A levy on an activity that is running freely has no room. One that only keeps activities out can fall
/// until the first of them would break even. The operator may then prefer that one, so `clearance` is the
/// loss per unit that each is left with, or the loss that it had, if that is less. A regulator who
/// wants revenue keeps each levy that is paid.
MarketOutcome with_small_levies(const Market& market, const Regulation& regulation,
                                const MarketOutcome& outcome, double clearance);

}  // namespace biperp::markets
