#include "option_values.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "biperp/error.hpp"
#include "biperp/expression.hpp"
#include "io/sheet/numerals.hpp"
#include "io/text/encoding.hpp"
#include "io/text/words.hpp"

namespace biperp::cli {
namespace {

std::string numeral_in(const std::string& word) { return std::string(io::trimmed(io::decode(word).text)); }

}  // namespace

double number_value(const std::string& option, const std::string& word) {
  const std::string numeral = numeral_in(word);
  if (io::means_no_limit(numeral)) return kInfinity;
  try {
    return io::Numerals(false).read(numeral);
  } catch (const Error& error) {
    throw Error(option + ": " + error.what());
  }
}

int whole_number_value(const std::string& option, const std::string& word) {
  const double value = number_value(option, word);
  if (value != std::floor(value) || value < 0 || value > std::numeric_limits<int>::max()) {
    throw Error(fmt::format("{}: expected a whole number from 0 to {}, but found {}", option,
                            std::numeric_limits<int>::max(), io::in_quotes(word)));
  }
  return static_cast<int>(value);
}

std::vector<std::string> doubts_about(const std::map<std::string, std::string>& words_by_option) {
  io::Numerals together(false);
  for (const auto& [option, word] : words_by_option) together.observe(numeral_in(word));
  std::vector<std::string> doubts;
  for (const auto& [option, word] : words_by_option) {
    const double value = number_value(option, word);
    if (std::isinf(value) || together.try_read(numeral_in(word)) == value) continue;
    doubts.push_back(
        fmt::format("{}: {} is read as {}, although another option has a decimal comma; if the "
                    "point groups thousands, leave it out",
                    option, io::in_quotes(word), value));
  }
  return doubts;
}

}  // namespace biperp::cli
