// This collects the lines of Description::routes.
#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace biperp {

/// Tells the user what was found in the model and what is done about it, once for each kind of part.
class MethodList {
 public:
  void add(const std::string& text) {
    const auto known = std::ranges::find(counts_, text, &Count::first);
    if (known == counts_.end()) {
      counts_.emplace_back(text, 1);
    } else {
      ++known->second;
    }
  }

  std::vector<std::string> lines() const {
    std::vector<std::string> result;
    result.reserve(counts_.size());
    for (const auto& [text, parts] : counts_) {
      result.push_back(parts == 1 ? text : text + " [" + std::to_string(parts) + " independent parts]");
    }
    return result;
  }

 private:
  using Count = std::pair<std::string, int>;

  std::vector<Count> counts_;
};

}  // namespace biperp
