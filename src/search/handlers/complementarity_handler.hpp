// This handler enforces Problem::pairs by branching on a pair that is broken, and propagates the short ones.
#pragma once

#include <memory>

#include "search/problem.hpp"

namespace biperp::search {

/// The problem must outlive it.
std::unique_ptr<ConstraintHandler> make_complementarity_handler(const Problem& problem);

}  // namespace biperp::search
