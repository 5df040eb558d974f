// These functions solve a model, or say how it would be solved. Several threads may call them at once.
#pragma once

#include "biperp/model.hpp"
#include "biperp/options.hpp"
#include "biperp/result.hpp"

namespace biperp {

/// Solves the model globally. Where a level has several best responses, the one above picks among them.
/// Throws Error if an option is out of range, or the model is of a kind that is not solved.
Result solve(const Model& model, const Options& options = {});

/// What solve() would do. Throws as it does.
Description describe(const Model& model, const Options& options = {});

}  // namespace biperp
