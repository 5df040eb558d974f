// This shows a result's statistics to people. Each function gives nothing if the result has none.
#pragma once

#include <string>

#include "biperp/result.hpp"

namespace biperp::report {

/// It starts with an empty line.
std::string statistics_text(const Result& result);

std::string statistics_section(const Result& result);

}  // namespace biperp::report
