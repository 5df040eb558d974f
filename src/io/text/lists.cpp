#include "io/text/lists.hpp"

#include <fmt/format.h>

#include "math/util/linear.hpp"

namespace biperp::io {

std::string enumerated(std::vector<std::string> items, int most) {
  if (const int rest = count(items) - most; rest > 0) {
    items.resize(most);
    items.push_back(fmt::format("{} more", rest));
  }
  std::string text;
  for (int k = 0; k < count(items); ++k) {
    if (k > 0) text += k + 1 == count(items) ? " and " : ", ";
    text += items[k];
  }
  return text;
}

std::string numbered(const std::string& noun, const std::vector<int>& numbers) {
  std::vector<std::string> ranges;
  for (int first = 0; first < count(numbers); ++first) {
    int last = first;
    while (last + 1 < count(numbers) && numbers[last + 1] == numbers[last] + 1) ++last;
    ranges.push_back(std::to_string(numbers[first]));
    if (last - first < 2) continue;
    ranges.back() += fmt::format(" to {}", numbers[last]);
    first = last;
  }
  return fmt::format("{}{} {}", noun, count(numbers) > 1 ? "s" : "", enumerated(ranges));
}

}  // namespace biperp::io
