#include "search/tree/node_codec.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace biperp::search {
namespace {

// A literal is one number in base 128, which holds its form and these flags, and then perhaps its value.
constexpr std::uint64_t kUpper = 1;
constexpr std::uint64_t kStrict = 2;
constexpr std::uint64_t kHasFloat = 4;
constexpr std::uint64_t kHasDouble = 8;
constexpr std::uint64_t kFlags = 16;
constexpr std::uint64_t kBase = 128;

template <typename Number>
void put(Number number, std::string& bytes) {
  bytes.append(std::bit_cast<std::array<char, sizeof(Number)>>(number).data(), sizeof(Number));
}

template <typename Number>
Number take(const char*& next) {
  Number number;
  std::memcpy(&number, next, sizeof(Number));
  next += sizeof(Number);
  return number;
}

}  // namespace

NodeCodec::NodeCodec(const Problem& problem) : usual_(problem.relaxation.variable_count()) {
  for (int pair = count(problem.pairs) - 1; pair >= 0; --pair) {
    for (const Literal& side : problem.pairs[pair]) usual_[side.form] = side.value;
  }
}

std::string NodeCodec::pack(const std::vector<Literal>& literals) const {
  std::string bytes;
  for (const auto& [form, is_upper, is_strict, value] : literals) {
    std::uint64_t header = form.value() * kFlags + (is_upper ? kUpper : 0) + (is_strict ? kStrict : 0);
    if (value != usual_value(form)) header += static_cast<float>(value) == value ? kHasFloat : kHasDouble;
    std::uint64_t rest = header;
    for (; rest >= kBase; rest /= kBase) put(static_cast<std::uint8_t>(kBase + rest % kBase), bytes);
    put(static_cast<std::uint8_t>(rest), bytes);
    if ((header & kHasFloat) != 0) put(static_cast<float>(value), bytes);
    if ((header & kHasDouble) != 0) put(value, bytes);
  }
  bytes.shrink_to_fit();
  return bytes;
}

std::vector<Literal> NodeCodec::unpack(const std::string& bytes) const {
  std::vector<Literal> literals;
  for (const char* next = bytes.data(); next != bytes.data() + bytes.size();) {
    std::uint64_t header = 0;
    for (std::uint64_t place = 1, digit = kBase; digit >= kBase; place *= kBase) {
      digit = take<std::uint8_t>(next);
      header += digit % kBase * place;
    }
    const FormIndex form(static_cast<int>(header / kFlags));
    double value = usual_value(form);
    if ((header & kHasFloat) != 0) value = take<float>(next);
    if ((header & kHasDouble) != 0) value = take<double>(next);
    literals.push_back({form, (header & kUpper) != 0, (header & kStrict) != 0, value});
  }
  return literals;
}

}  // namespace biperp::search
