// These functions write lists within sentences.
#pragma once

#include <string>
#include <vector>

namespace biperp::io {

/// "a, b and c"; or if there are more than `most`, as in "a, b and 7 more".
std::string enumerated(std::vector<std::string> items, int most = 10);

/// "row 3", or "rows 1 to 4 and 9". The numbers ascend.
std::string numbered(const std::string& noun, const std::vector<int>& numbers);

}  // namespace biperp::io
