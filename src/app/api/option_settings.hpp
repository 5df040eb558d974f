// This translates the user's options into the solver's own settings.
#pragma once

#include "biperp/model.hpp"
#include "solve/optimize.hpp"

namespace biperp {

/// Both throw Error if an option is not valid.
Techniques techniques_of(const Options& options);
SolveSettings settings_of(const Model& model, const Options& options);

}  // namespace biperp
