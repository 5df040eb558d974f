// This refuses models that are well formed but have no meaning that the solver supports.
#pragma once

#include "model/parts.hpp"

namespace biperp {

/// Throws Error if a lower level's objective is not convex, or dual() is used where it has no meaning.
void validate(const Program& program);

}  // namespace biperp
