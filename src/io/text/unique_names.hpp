// Writers use this to name what they add without repeating one of the user's names.
#pragma once

#include <string>
#include <unordered_set>

namespace biperp::io {

/// Hands out names, and never the same one twice.
class UniqueNames {
 public:
  /// The wanted name, or if that is taken, the same with a number after it.
  std::string claim(const std::string& wanted) {
    std::string name = wanted;
    while (!taken_.insert(name).second) name = wanted + "_" + std::to_string(++last_suffix_);
    return name;
  }

  /// Marks the names of these columns or rows as taken.
  template <typename Items>
  void take(const Items& items) {
    for (const auto& item : items) taken_.insert(item.name);
  }

  template <typename Items>
  static UniqueNames of(const Items& items) {
    UniqueNames names;
    names.take(items);
    return names;
  }

 private:
  std::unordered_set<std::string> taken_;
  int last_suffix_ = 1;
};

}  // namespace biperp::io
