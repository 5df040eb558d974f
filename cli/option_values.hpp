// The values of options. Each function throws Error, which names the option.
#pragma once

#include <string>

namespace biperp::cli {

/// A decimal number, with a point or a comma, or infinity. One that could be two, as 1,500 could, is refused.
double number_value(const std::string& option, const std::string& word);

int whole_number_value(const std::string& option, const std::string& word);

}  // namespace biperp::cli
