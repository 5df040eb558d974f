#include "option_values.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "biperp/error.hpp"
#include "biperp/expression.hpp"
#include "io/encoding.hpp"
#include "io/sheet/numerals.hpp"
#include "io/words.hpp"

namespace biperp::cli {

double number_value(const std::string& option, const std::string& word) {
  const std::string numeral(io::trimmed(io::decode(word).text));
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

}  // namespace biperp::cli
