// This handler enforces Problem::steps by branching on a column that lies between two multiples of its step.
#pragma once

#include <memory>

#include "search/problem.hpp"

namespace biperp::search {

std::unique_ptr<ConstraintHandler> make_integrality_handler(const Problem& problem);

}  // namespace biperp::search
