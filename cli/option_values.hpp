// These functions read the values of options. An error or a warning names its option.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace biperp::cli {

/// A decimal number, with a point or a comma, or infinity. One that could be two, as 1,500 could, is refused.
double number_value(const std::string& option, const std::string& word);

int whole_number_value(const std::string& option, const std::string& word);

/// A warning for each value like 1.500, if another option's has a decimal comma.
std::vector<std::string> doubts_about(const std::map<std::string, std::string>& words_by_option);

}  // namespace biperp::cli
