// These functions set up and run HiGHS through its C interface, for LPs and MILPs alike.
#pragma once

#include <interfaces/highs_c_api.h>

#include <memory>
#include <type_traits>

#include "math/lp/linear_program.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

static_assert(std::is_same_v<HighsInt, int>, "biperp needs a HiGHS built with 32-bit indices");

using HighsHandle = std::unique_ptr<void, decltype(&Highs_destroy)>;

/// A silent, single-threaded HiGHS that holds `problem`, uses our tolerances and obeys `stop`.
HighsHandle make_highs(const LinearProgram& problem, const Stop& stop);

/// Returns the model's status, which after an error is kHighsModelStatusNotset. Throws Stopped.
int run_highs(void* highs, const Stop& stop);

/// Adds the rows of `problem` that `highs` does not have yet.
void add_missing_rows(void* highs, const LinearProgram& problem);

}  // namespace biperp::lp
