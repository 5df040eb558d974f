// The texts of --help that are too long to stand beside their options.
#pragma once

#include <string>

namespace biperp::cli {

inline constexpr const char* kExitCodes =
    "Exit codes: 0 for a definite answer, 1 for none (or a rejected point), 2 for bad input.";

/// What a command's --help says below its options.
std::string help_on(const std::string& command);

}  // namespace biperp::cli
