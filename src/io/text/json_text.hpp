// These functions write JSON values. A number that is not finite becomes null.
#pragma once

#include <string>

namespace biperp::io {

std::string json_string(const std::string& text);

/// null if it is not finite.
std::string json_number(double number);

}  // namespace biperp::io
