// This holds packed nodes on their way to a file or another process. Checkpoints store its bytes, so their
// layout must stay.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace biperp::search {

/// Packed nodes end to end, so that a million of them are one allocation and can be written as they are.
struct NodeList {
  std::string bytes;

  static std::size_t size_of(std::string_view literals) { return sizeof(Head) + literals.size(); }

  void add(double bound, std::string_view literals) {
    const Head head{bound, literals.size()};
    bytes.append(reinterpret_cast<const char*>(&head), sizeof head).append(literals);
  }

  /// Calls  visit(bound, literals)  for each, in order.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::string_view rest = bytes; rest.size() >= sizeof(Head);) {
      Head head{};
      std::memcpy(&head, rest.data(), sizeof head);
      const std::string_view literals = rest.substr(sizeof head, head.size);
      visit(head.bound, std::string(literals));
      rest.remove_prefix(size_of(literals));
    }
  }

 private:
  struct Head {
    double bound;
    std::uint64_t size;
  };
};

}  // namespace biperp::search
