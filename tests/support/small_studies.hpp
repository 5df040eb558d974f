// Small models with LP followers, each of a shape that one of the techniques for those is meant for.
#pragma once

#include <string>

#include "biperp/model.hpp"

namespace biperp::testing {

/// "hours": a tax for each of two uncoupled hours, with the optimum 110.
/// "roads": two tolls without caps, with the optimum 26.
/// "outages": the worst loss of one supply among six, with the optimum 4.
Model small_study(const std::string& name);

}  // namespace biperp::testing
