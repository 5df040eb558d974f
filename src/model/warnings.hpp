// This finds what is doubtful in a model without being an error.
#pragma once

#include <string>
#include <vector>

#include "model/program.hpp"

namespace biperp {

/// What a user supplied that has no effect, or may not mean what was intended: the reader's warnings, and
/// each lower level whose objective is a constant to it although it has variables.
std::vector<std::string> warnings_about(const Program& program);

}  // namespace biperp
