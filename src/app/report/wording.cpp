#include "app/report/wording.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text/words.hpp"
#include "math/util/linear.hpp"

namespace biperp::report {
namespace {

std::string what_is_known(const Result& result) {
  return (result.objective ? "The best point found has the objective " + precise(*result.objective) + "."
                           : "No feasible point was found.") +
         (result.bound ? " No point is better than " + precise(*result.bound) + "." : "");
}

std::string why_no_bound(const Result& result) {
  return result.message.empty() ? "" : " There is no bound: " + result.message + ".";
}

}  // namespace

std::string counted(std::int64_t number, const std::string& noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items) {
  constexpr int kLongest = 4;
  const int shown = count(items) > kLongest ? kLongest - 1 : count(items);
  std::string text;
  for (int k = 0; k < shown; ++k) {
    if (k > 0) text += k + 1 == count(items) ? " and " : ", ";
    text += items[k];
  }
  return shown < count(items) ? fmt::format("{} and {} more likewise", text, count(items) - shown) : text;
}

std::string wrapped(const std::string& text) {
  constexpr std::size_t kWidth = 100;
  std::string result;
  std::size_t line_start = 0;
  for (const std::string_view word : io::split_words(text)) {
    const bool is_full = result.size() - line_start + word.size() >= kWidth;
    if (!result.empty()) result += is_full ? '\n' : ' ';
    if (is_full) line_start = result.size();
    result += io::printable(word);
  }
  return result + "\n";
}

std::string precise(double number) { return fmt::format("{:.9g}", number + 0.0); }

std::string headline(const Result& result, const std::string& leader) {
  switch (result.status) {
    case Status::optimal:
      return fmt::format("Optimal. The {}'s objective is {}.", leader, precise(result.objective.value_or(0)));
    case Status::not_attained:
      return fmt::format(
          "Not attained. The {}'s objective can come as close as one likes to {}, but cannot reach it. The "
          "point below is near it.",
          leader, precise(result.bound.value_or(0)));
    case Status::infeasible:
      return "Infeasible. No point meets every level's constraints with each lower level at its best "
             "response.";
    case Status::unbounded:
      return fmt::format("Unbounded. The {}'s objective improves without end.", leader);
    case Status::time_limit:
      return "Stopped at the time limit. " + what_is_known(result) + why_no_bound(result);
    case Status::memory_limit:
      return "Stopped for lack of memory. " + what_is_known(result) + why_no_bound(result);
    case Status::interrupted:
      return "Interrupted. " + what_is_known(result) + why_no_bound(result);
    case Status::numerical_trouble:
      break;
  }
  return "Numerical trouble: " + result.message + ". " + what_is_known(result);
}

std::string limit_advice(const Model& model, const Result& result) {
  if (result.limit.empty()) return "";
  std::vector<std::string> parts;
  for (const Variable variable : model.variables()) {
    const double limit = result.limit[variable.index()];
    const double value = result.value(variable);
    if (model.level(variable) != Level::leader || precise(value) == precise(limit)) continue;
    parts.push_back(fmt::format("{} just {} {}", model.name(variable), value > limit ? "above" : "below",
                                precise(limit)));
  }
  return parts.empty() ? "" : "Keep " + listed(parts) + ": exactly there, the response jumps.";
}

std::string effort(const Result& result) {
  return fmt::format("{} in {:.2f} s", counted(result.nodes, "node"), result.seconds);
}

}  // namespace biperp::report
