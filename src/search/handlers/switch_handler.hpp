// This handler enforces Problem::switches. It branches on the binary, and each side makes the product linear.
#pragma once

#include <memory>

#include "search/problem.hpp"

namespace biperp::search {

/// The problem must outlive it.
std::unique_ptr<ConstraintHandler> make_switch_handler(const Problem& problem);

}  // namespace biperp::search
