// An auxiliary file may describe an interdiction game in short. This writes out its leader.
#pragma once

#include "io/mps/auxiliary.hpp"
#include "io/mps/mps.hpp"

namespace biperp::io {

/// The leader pays to forbid the follower's columns: binary x_j first, then y_j; the budget is row 0, and
/// the rows  y_j + u_j x_j <= u_j  come last. The leader opposes the file's objective. `source` is the
/// auxiliary file.
MpsModel interdiction_game(MpsModel follower, const Auxiliary& auxiliary, const Source& source);

}  // namespace biperp::io
