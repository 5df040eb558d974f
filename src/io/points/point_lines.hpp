// This reads a point from plain text. Bad input throws Error with its line.
#pragma once

#include "io/points/point_values.hpp"

namespace biperp::io {

/// Reads lines of a name and a value, as people type them and as other solvers write their solutions.
PointFile read_point_lines(PointValues values, const Source& source);

}  // namespace biperp::io
