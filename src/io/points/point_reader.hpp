// This reads a point in any of the forms that check and --known-optimum take.
#pragma once

#include <string>
#include <vector>

#include "io/text/source.hpp"
#include "model/program.hpp"

namespace biperp::io {

struct PointFile {
  std::vector<double> values;      ///< By column.
  std::vector<std::string> notes;  ///< Clauses on the names and lines that were ignored.
};

/// Reads a result, a JSON object, or lines of a name and a value. A name may be spelled as a reformulation
/// has it. Throws Error if a variable has no value, or two.
PointFile read_point_file(const Program& program, const Source& source);

}  // namespace biperp::io
