// This fits a model's names to a format, and tells the user of each one that changes.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/program.hpp"

namespace biperp::io {

/// Gives each column and row of `written` the name that `spell` makes of its own, with a number added if that
/// is taken, and adds a note on the user's names that change. `written` starts with the columns of `given`,
/// and its rows have names. The user's names have the first claim, and among them those that need no change.
void rename_for_format(Program& written, const Program& given,
                       const std::function<std::string(const std::string&)>& spell,
                       std::vector<std::string>& notes);

}  // namespace biperp::io
